#include <semigrid/primitives/containers/graph.hpp>

#include <fmt/core.h>

#include <semigrid/primitives/detail/build/distributor.hpp>
#include <semigrid/primitives/detail/grid_exchange.hpp>
#include <semigrid/primitives/parallel/counters.hpp>
#include <semigrid/primitives/parallel/machine.hpp>

namespace semigrid {
namespace {

using PatternDistributor = detail::Distributor<detail::Present, Or>;

template <class Entries, class Ends>
void add_edges(PatternDistributor& distributor, const Entries& entries, int thread, Ends ends) {
    distributor.add<true>(thread, [&](auto put) {
        for (const auto& entry : entries) {
            if (const Edge edge = ends(entry); edge.from != edge.to) put(edge.from, edge.to, detail::Present{});
        }
    });
}

Matrix<bool> finish(PatternDistributor& distributor) {
    auto pattern = distributor.finish();
    detail::CscArrays<bool> csc{pattern.row_count, pattern.column_count, pattern.entries, std::move(pattern.starts),
                                std::move(pattern.rows)};
    agree(distributor.grid().team(), [&] {
        const auto count = static_cast<std::size_t>(csc.entries);
        csc.values = detail::make_array<bool>(count);
        std::fill_n(csc.values.get(), count, true);
    });
    auto storage = detail::store_in_combblas(distributor.grid(), std::move(csc));
    storage.symmetric = true;
    return {distributor.rows(), distributor.columns(), std::move(storage)};
}

Matrix<bool> build(const Grid& grid, EntrySource& source) {
    require_square(source);
    const Shape shape = source.shape();
    // What ordering the graph takes at the least: the vectors, the block's column starts, and the entries as they wait.
    const auto n = static_cast<double>(shape.rows);
    const double bytes = (48 * n + 20 * static_cast<double>(shape.stored)) / grid.size() + 4 * n / grid.side();
    require_memory(grid.team(), grid.is_member() ? bytes : 0,
                   fmt::format("{}: a matrix of {} rows and {} entries", source.name(), shape.rows, shape.stored));
    const Layout vertices(grid, shape.rows, Distribution::dealt);
    PatternDistributor distributor(vertices, vertices);
    const auto add = [&](std::span<const Entry> entries, int thread) {
        add_edges(distributor, entries, thread, [](const Entry& entry) { return Edge{entry.row, entry.column}; });
    };
    source.stream({.add = add, .flush = [&] { distributor.flush(); }, .needs_values = false});
    return finish(distributor);
}

Matrix<bool> build(const Grid& grid, Index order, std::span<const Edge> edges) {
    const Layout vertices(grid, order, Distribution::dealt);
    PatternDistributor distributor(vertices, vertices);
    agree(grid.team(), [&] {
        const int threads = threads_for(edges.size(), elementwise_grain);
        parallel_parts(edges.size(), threads, [&](int part, std::size_t begin, std::size_t end) {
            add_edges(distributor, edges.subspan(begin, end - begin), part, std::identity{});
        });
    });
    return finish(distributor);
}

/// The lengths of this rank's columns, summed over its grid column, at the ranks that own those vertices.
Buffer<Index> sum_column_lengths(const Graph& graph) {
    const detail::Pattern& pattern = storage_of(graph).pattern;
    Buffer<Slot> lengths(static_cast<std::size_t>(pattern.column_count), 0);
    for (Slot column = 0; pattern.entries > 0 && column < pattern.column_count; ++column)
        lengths[column] = pattern.length(column);
    const Buffer<Slot> parts = detail::return_column_block<Slot>(graph.vertices(), lengths);
    Buffer<Index> sums(graph.vertices().local_size(), 0);
    for (std::size_t begin = 0; begin < parts.size(); begin += sums.size()) {
        for (std::size_t k = 0; k < sums.size(); ++k) sums[k] += parts[begin + k];
    }
    return sums;
}

}  // namespace

Graph::Graph(const Grid& grid, EntrySource& source) : Matrix(build(grid, source)) {}

Graph::Graph(const Grid& grid, Index vertices, std::span<const Edge> edges) : Matrix(build(grid, vertices, edges)) {}

Index Graph::order_of(const Layout& rows, const Layout& columns) {
    if (rows.size() == columns.size()) return rows.size();
    throw Error(fmt::format("the matrix is {} x {}, and a graph needs a square one", rows.size(), columns.size()));
}

Degrees::Degrees(const Graph& graph) : layout_(graph.vertices()) {
    const detail::Pattern& pattern = storage_of(graph).pattern;
    if (layout_.is_undivided() && pattern.entries > 0) {
        totals_ = reinterpret_cast<const std::uint32_t*>(pattern.starts);
        return;
    }
    const detail::CallScope call(Primitive::reduce, layout_.local_size(), true);
    owned_ = std::make_shared<Buffer<std::uint32_t>>(layout_.local_size() + 1, 0);
    totals_ = owned_->data();
    if (layout_.is_undivided()) return;
    const Buffer<Index> degrees = graph.grid().is_member() ? sum_column_lengths(graph) : Buffer<Index>{};
    agree(graph.grid().team(), [&] {
        for (std::size_t k = 0; k < degrees.size(); ++k) {
            if (degrees[k] > std::numeric_limits<std::uint32_t>::max())
                throw LocalError("a vertex has 2^32 neighbours or more");
            (*owned_)[k + 1] = (*owned_)[k] + static_cast<std::uint32_t>(degrees[k]);
        }
    });
}

}  // namespace semigrid
