#include <semigrid/algorithms/ordering/order.hpp>

#include <fmt/format.h>

#include <semigrid/algorithms/ordering/rcm.hpp>
#include <semigrid/primitives/containers/node_graph.hpp>
#include <semigrid/primitives/indexing.hpp>

namespace semigrid {
namespace {

void require_valid(const OrderOptions& options, Index rows) {
    require_whole_nodes(rows, options.block_size);
    if (options.objective && !options.starts.empty())
        throw Error("starts go with the default method, since the search for the best order tries its own");
    for (const Index start : options.starts) {
        if (start < 0 || start >= rows)
            throw Error(fmt::format("the start {} (counting from 0) is not among the {} rows", start, rows));
    }
}

/// Each node's rows take its place.
DenseVector<Index> rows_of_nodes(DenseVector<Index> nodes, Index block_size) {
    if (block_size == 1) return nodes;
    DenseVector<Index> rows(Layout(nodes.layout().grid(), nodes.layout().size() * block_size));
    const auto count = static_cast<Index>(rows.local().size());
    const Index first = count > 0 ? rows.layout().index(0) : 0;
    const Index first_node = first / block_size;
    const Buffer<Index> olds =
        gather_range(nodes, first_node, (first + count + block_size - 1) / block_size - first_node);
    Slot slot = 0;
    for (Index node = 0, within = first % block_size; slot < count; ++node, within = 0) {
        for (; within < block_size && slot < count; ++within) rows[slot++] = olds[node] * block_size + within;
    }
    return rows;
}

/// order_own(options) orders this rank's `count` rows, which it numbers from 0.
template <class OrderOwn>
Ordering order_locally(const Communicator& comm, Index count, const OrderOptions& options, OrderOwn order_own) {
    Ordering all{DenseVector<Index>(Layout::in_runs(comm, count)), 0, true};
    const Index first = all.permutation.layout().begin_of_piece(comm.rank());
    require_valid(options, all.permutation.layout().size());
    OrderOptions own = options;
    own.local = false;
    std::erase_if(own.starts, [&](Index start) { return start < first || start >= first + count; });
    for (Index& start : own.starts) start -= first;
    agree(comm, [&] {
        if (count % options.block_size != 0) {
            throw Error(fmt::format("the block size {} does not divide the {} rows of rank {}", options.block_size,
                                    count, comm.rank()));
        }
        const Ordering mine = order_own(first, own);
        std::ranges::transform(mine.permutation.local(), all.permutation.local().begin(),
                               [first](Index old) { return first + old; });
        all.components = mine.components;
    });
    all.components = comm.all_reduce<Plus>(all.components);
    return all;
}

template <class I>
Ordering order_own_rows(const Communicator& comm, const CsrRows<I>& rows, const OrderOptions& options) {
    require_square(CsrSource<I>(comm, rows));
    return order_locally(comm, rows.rows, options, [&](Index first, const OrderOptions& own) {
        Buffer<I> offsets(1, 0);
        Buffer<I> indices(static_cast<std::size_t>(rows.rows > 0 ? rows.offsets[rows.rows] - rows.offsets[0] : 0));
        I kept = 0;
        for (Index row = 0; row < rows.rows; ++row) {
            for (Index k = rows.offsets[row] - rows.base; k < rows.offsets[row + 1] - rows.base; ++k) {
                const Index column = rows.indices[k] - rows.base - first;
                indices[kept] = static_cast<I>(column);
                kept += column >= 0 && column < rows.rows ? 1 : 0;
            }
            offsets.push_back(kept);
        }
        return order(Communicator::without_mpi(), CsrRows<I>{rows.rows, rows.rows, offsets.data(), indices.data()},
                     own);
    });
}

template <class I>
Ordering order_rows(const Communicator& comm, const CsrRows<I>& rows, const OrderOptions& options,
                    BeforeAndAfter* measures) {
    const bool is_local = options.local && comm.size() > 1;
    const bool has_nodes = options.block_size != 1;
    std::optional<Graph> graph;
    if (measures != nullptr || !(is_local || has_nodes)) {
        // The search of `best` sorts and ships much, which suits the dealt grid.
        graph = options.objective ? graph_from_csr(Grid::rectangular(comm, comm.broadcast(rows.columns)), rows)
                                  : graph_from_csr(comm, rows);
    }
    Ordering ordering = is_local    ? order_own_rows(comm, rows, options)
                        : has_nodes ? order_nodes(graph_of_nodes(comm, rows, options.block_size), options)
                                    : order_nodes(graph.value(), options);
    if (measures != nullptr) *measures = {envelope(graph.value()), envelope(graph.value(), ordering.permutation)};
    return ordering;
}

}  // namespace

Ordering order_nodes(const Graph& nodes, const OrderOptions& options) {
    const Layout& layout = nodes.vertices();
    const Communicator& team = nodes.grid().team();
    if (options.local && team.size() > 1) {
        if (nodes.grid().rows() > 1 || !layout.is_contiguous())
            throw Error("a local ordering needs each rank to hold a run of whole rows");
        const auto count = static_cast<Index>(layout.local_size());
        return order_locally(team, count * options.block_size, options, [&](Index first_row, const OrderOptions& own) {
            const Index first = first_row / options.block_size;
            Buffer<Edge> edges;
            nodes.for_each_local_entry([&](Index from, Index to, bool) {
                if (from >= first && from < to) edges.push_back({from - first, to - first});
            });
            return order_nodes(Graph(Grid::of_this_thread(), count, edges), own);
        });
    }
    require_valid(options, layout.size() * options.block_size);
    std::vector<Index> starts = options.starts;
    for (Index& start : starts) start /= options.block_size;
    Ordering ordering =
        options.objective ? best_ordering(nodes, *options.objective, options.shipping, options.effort, options.observe)
                          : rcm(nodes, starts, options.shipping);
    return {rows_of_nodes(std::move(ordering.permutation), options.block_size), ordering.components,
            ordering.kept_rows};
}

Ordering order(const Communicator& comm, const CsrRows<std::int32_t>& rows, const OrderOptions& options,
               BeforeAndAfter* measures) {
    return order_rows(comm, rows, options, measures);
}

Ordering order(const Communicator& comm, const CsrRows<std::int64_t>& rows, const OrderOptions& options,
               BeforeAndAfter* measures) {
    return order_rows(comm, rows, options, measures);
}

}  // namespace semigrid
