#include <semigrid/primitives/containers/graph.hpp>

#include <fmt/format.h>

#include <semigrid/primitives/detail/construct/distributor.hpp>
#include <semigrid/primitives/detail/construct/memory_estimate.hpp>
#include <semigrid/primitives/detail/storage/column_lengths.hpp>
#include <semigrid/primitives/detail/storage/storage.hpp>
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
    return {distributor.rows(), distributor.columns(), detail::graph_storage(distributor.finish())};
}

Matrix<bool> build(const Grid& grid, EntrySource& source, Distribution distribution) {
    require_square(source);
    const Shape shape = source.shape();
    constexpr double bytes_an_entry = 20;  // it and its mirror image, as they wait and as they are stored
    require_memory(grid.team(), detail::least_bytes_on_this_rank(grid, shape, bytes_an_entry),
                   fmt::format("{}: a matrix of {} rows and {} entries", source.name(), shape.rows, shape.stored));
    const Layout vertices(grid, shape.rows, distribution);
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

Buffer<std::uint32_t> totals_without_loops(const detail::Pattern& pattern, std::size_t vertices) {
    Buffer<std::uint32_t> totals(vertices + 1, 0);
    if (pattern.entries == 0) return totals;
    parallel_for(vertices, [&](std::size_t k) {
        const auto vertex = static_cast<Slot>(k);
        const std::span<const Slot> neighbours = pattern.column(vertex);
        const bool has_loop = std::binary_search(neighbours.begin(), neighbours.end(), vertex);
        totals[k + 1] = static_cast<std::uint32_t>(neighbours.size()) - (has_loop ? 1 : 0);
    });
    std::partial_sum(totals.begin(), totals.end(), totals.begin());
    return totals;
}

}  // namespace

Graph::Graph(const Grid& grid, EntrySource& source, Distribution distribution)
    : Matrix(build(grid, source, distribution)) {}

Graph::Graph(const Grid& grid, Index vertices, std::span<const Edge> edges) : Matrix(build(grid, vertices, edges)) {}

Index Graph::order_of(const Layout& rows, const Layout& columns) {
    if (rows.size() == columns.size()) return rows.size();
    throw Error(fmt::format("the matrix is {} x {}, and a graph needs a square one", rows.size(), columns.size()));
}

Degrees::Degrees(const Graph& graph) : graph_(graph) {
    const Layout& vertices = graph.vertices();
    const detail::Pattern& pattern = storage_with_loops(graph).pattern;
    if (vertices.is_undivided()) {
        const Slot loops = storage_with_loops(graph).loops;
        if (pattern.entries > 0 && (loops == 0 || loops == pattern.column_count)) {
            totals_ = reinterpret_cast<const std::uint32_t*>(pattern.starts);
            loops_each_ = loops > 0 ? 1 : 0;
        } else {
            own_totals_ = std::make_shared<Buffer<std::uint32_t>>(totals_without_loops(pattern, vertices.local_size()));
            totals_ = own_totals_->data();
        }
        return;
    }
    const detail::CallScope call(Primitive::reduce, vertices.local_size(), true);
    bool wrapped = false;
    if (graph.grid().is_member()) {
        const detail::ColumnLengths& lengths = detail::column_lengths(vertices, pattern, workspace_of(graph));
        totals_ = lengths.totals;
        wrapped = lengths.wrapped;
    }
    if (graph.grid().has_idle_ranks()) wrapped = graph.grid().team().broadcast(wrapped);
    if (wrapped) throw Error("a vertex has 2^32 neighbours or more");
}

}  // namespace semigrid
