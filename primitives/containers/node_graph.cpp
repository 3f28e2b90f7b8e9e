#include <semigrid/primitives/containers/node_graph.hpp>

#include <fmt/format.h>

#include <semigrid/primitives/parallel/exchange.hpp>

namespace semigrid {
namespace {

/// The nodes that some rows touch. A node's rows are mostly alike, so that one of them does for all.
template <class I>
class TouchedNodes {
public:
    TouchedNodes(const CsrRows<I>& csr, Index block_size) : csr_(csr), block_size_(static_cast<Unsigned>(block_size)) {}

    /// Appends those of the rows [begin, end). Throws if a column is out of range.
    void append(const Communicator& comm, Index begin, Index end, Buffer<Slot>& nodes) const {
        const std::size_t first = nodes.size();
        for (Index row = begin; row < end; ++row) {
            if (row > begin && std::ranges::equal(columns_of(row), columns_of(row - 1))) continue;
            const std::size_t middle = nodes.size();
            if (!append_row(columns_of(row), nodes)) detail::check_columns(comm, csr_);
            if (row == begin) continue;
            if (std::equal(nodes.begin() + first, nodes.begin() + middle, nodes.begin() + middle, nodes.end())) {
                nodes.resize(middle);
            } else {
                std::sort(nodes.begin() + first, nodes.end());
                nodes.resize(static_cast<std::size_t>(std::unique(nodes.begin() + first, nodes.end()) - nodes.begin()));
            }
        }
    }

private:
    using Unsigned = std::make_unsigned_t<I>;

    std::span<const I> columns_of(Index row) const {
        return {csr_.indices + (csr_.offsets[row] - csr_.base), csr_.indices + (csr_.offsets[row + 1] - csr_.base)};
    }

    /// Gives whether all are in range. Only a column beyond the last one's node takes a division.
    bool append_row(std::span<const I> columns, Buffer<Slot>& nodes) const {
        nodes.reserve(nodes.size() + columns.size());
        Slot* next = nodes.end();
        auto node_begin = static_cast<Unsigned>(csr_.columns);
        Unsigned greatest = 0;
        for (const I given : columns) {
            const Unsigned column = static_cast<Unsigned>(given) - static_cast<Unsigned>(csr_.base);
            greatest = std::max(greatest, column);
            if (column - node_begin < block_size_) continue;
            const Unsigned node = column / block_size_;
            node_begin = node * block_size_;
            *next++ = static_cast<Slot>(node);
        }
        nodes.resize(static_cast<std::size_t>(next - nodes.begin()));
        return columns.empty() || greatest < static_cast<std::uint64_t>(csr_.columns);
    }

    const CsrRows<I>& csr_;
    Unsigned block_size_;
};

/// A node goes to the rank that has its first row.
template <class I>
Graph nodes_of_rows(const Communicator& comm, const Grid* grid, const CsrRows<I>& csr, Index block_size) {
    const detail::CsrExtent extent = detail::checked_extent(comm, csr);
    require_whole_nodes(detail::order_of_square(extent.shape.rows, extent.shape.columns), block_size);
    if (std::max(extent.shape.rows / block_size, extent.most_entries) > most_block_entries)
        throw Error("with a block size, the nodes and each rank's entries must be fewer than 2^31");
    const Index strays = std::min(csr.rows, (block_size - extent.first_row % block_size) % block_size);
    const Index count = (csr.rows - strays + block_size - 1) / block_size;
    const TouchedNodes touched(csr, block_size);

    const auto nodes = std::make_shared<detail::CscArrays<detail::Present>>();
    Buffer<Slot> of_strays;
    agree(comm, [&] {
        touched.append(comm, 0, strays, of_strays);
        nodes->starts = Buffer<Slot>(static_cast<std::size_t>(count) + 1, 0);
        const int threads = threads_for(static_cast<std::size_t>(extent.most_entries), 4 * elementwise_grain);
        std::vector<Buffer<Slot>> parts(static_cast<std::size_t>(threads));
        parallel_parts(static_cast<std::size_t>(count), threads, [&](int part, Index begin, Index end) {
            Buffer<Slot> mine;
            for (Index node = begin; node < end; ++node) {
                const std::size_t before = mine.size();
                const Index first_row = strays + node * block_size;
                touched.append(comm, first_row, std::min(first_row + block_size, csr.rows), mine);
                nodes->starts[node + 1] = static_cast<Slot>(mine.size() - before);
            }
            parts[part] = std::move(mine);
        });
        nodes->rows = std::move(parts.front());
        for (const Buffer<Slot>& later : std::span(parts).subspan(1)) nodes->rows.append(later);
        std::partial_sum(nodes->starts.begin(), nodes->starts.end(), nodes->starts.begin());
    });
    if (comm.all_reduce<Or>(strays > 0)) {
        const Layout rows = Layout::in_runs(comm, csr.rows);
        const int owner = strays > 0 ? rows.locate(extent.first_row / block_size * block_size).rank : 0;
        nodes->rows.append(deliver(comm, std::move(of_strays), [owner](Slot) { return owner; }));
        nodes->starts[count] = static_cast<Slot>(nodes->rows.size());
    }
    return detail::graph_from_own_csr(
        comm, grid, {count, extent.shape.rows / block_size, nodes->starts.data(), nodes->rows.data()}, nodes);
}

}  // namespace

void require_whole_nodes(Index rows, Index block_size) {
    if (block_size < 1) throw Error(fmt::format("the block size must be at least 1, and not {}", block_size));
    if (rows % block_size != 0)
        throw Error(fmt::format("the block size {} does not divide the {} rows", block_size, rows));
}

Graph graph_of_nodes(const Graph& graph, Index block_size) {
    const Layout& vertices = graph.vertices();
    const Grid& grid = graph.grid();
    require_whole_nodes(vertices.size(), block_size);
    if (grid.rows() == 1 && vertices.is_contiguous()) {
        const detail::Pattern& pattern = storage_with_loops(graph).pattern;
        return nodes_of_rows<Slot>(grid.team(), &grid,
                                   {pattern.column_count, vertices.size(), pattern.starts, pattern.rows}, block_size);
    }
    Buffer<Edge> edges;
    graph.for_each_local_entry([&, last = Edge{-1, -1}](Index row, Index column, bool) mutable {
        const Edge edge{row / block_size, column / block_size};
        if (edge.from < edge.to && (edge.from != last.from || edge.to != last.to)) edges.push_back(last = edge);
    });
    return {grid, vertices.size() / block_size, edges};
}

Graph graph_of_nodes(const Communicator& comm, const CsrRows<std::int32_t>& rows, Index block_size) {
    return nodes_of_rows(comm, nullptr, rows, block_size);
}

Graph graph_of_nodes(const Communicator& comm, const CsrRows<std::int64_t>& rows, Index block_size) {
    return nodes_of_rows(comm, nullptr, rows, block_size);
}

}  // namespace semigrid
