#include <semigrid/primitives/containers/graph.hpp>

#include <bitset>

#include <fmt/format.h>

#include <semigrid/primitives/detail/construct/distributor.hpp>
#include <semigrid/primitives/detail/construct/memory_estimate.hpp>
#include <semigrid/primitives/detail/construct/rows_to_blocks.hpp>
#include <semigrid/primitives/detail/storage/column_lengths.hpp>
#include <semigrid/primitives/detail/storage/halo.hpp>
#include <semigrid/primitives/detail/storage/storage.hpp>
#include <semigrid/primitives/parallel/counters.hpp>
#include <semigrid/primitives/parallel/machine.hpp>

namespace semigrid {
namespace {

struct Union {
    template <class Bits>
    static Bits add(const Bits& a, const Bits& b) {
        return a | b;
    }
};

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

void require_room(const Communicator& team, GridShape grid, const EntrySource& source) {
    require_square(source);
    const Shape shape = source.shape();
    constexpr double bytes_an_entry = 20;  // it and its mirror image, as they wait and as they are stored
    require_memory(team, detail::least_bytes_on_rank(team.rank(), grid, shape, bytes_an_entry),
                   fmt::format("{}: a matrix of {} rows and {} entries", source.name(), shape.rows, shape.stored));
}

void add_entries(PatternDistributor& distributor, std::span<const Entry> entries, int thread) {
    add_edges(distributor, entries, thread, [](const Entry& entry) { return Edge{entry.row, entry.column}; });
}

Matrix<bool> build(const Grid& grid, EntrySource& source, Distribution distribution) {
    require_room(grid.team(), grid.shape(), source);
    const Layout vertices(grid, source.shape().rows, distribution);
    PatternDistributor distributor(vertices, vertices);
    source.stream(
        {.add = [&](std::span<const Entry> entries, int thread) { add_entries(distributor, entries, thread); },
         .flush = [&] { distributor.flush(); },
         .needs_values = false});
    return finish(distributor);
}

/// Whether few of these edges would leave one of the ranks' equal runs. They may all lie near one end of a run, so an
/// edge counts by its length: by its chance of leaving, had the runs begun anywhere. Collective.
bool few_would_leave(const Communicator& comm, Index vertices, const std::vector<Buffer<Edge>>& sample) {
    const double run = static_cast<double>(vertices) / comm.size();
    std::array<double, 2> leaving_and_all{};
    for (const Buffer<Edge>& edges : sample) {
        for (const auto [from, to] : edges)
            leaving_and_all[0] += std::min(1.0, std::abs(static_cast<double>(from) - static_cast<double>(to)) / run);
        leaving_and_all[1] += static_cast<double>(edges.size());
    }
    leaving_and_all = comm.all_reduce<Elementwise<Plus>>(leaving_and_all);
    return leaving_and_all[0] <= tuning().most_leaving_share * leaving_and_all[1];
}

/// The stream's first round chooses the layout. If it has misled, the rows are dealt afterwards.
Matrix<bool> build(EntrySource& source) {
    const Communicator& comm = source.communicator();
    const Index order = source.shape().rows;
    if (comm.size() == 1 || order > most_block_entries)
        return build(Grid::rectangular(comm, order), source, Distribution::dealt);
    require_room(comm, GridShape::best_for(comm.size()), source);  // it may be dealt, whatever the first round shows
    const auto dealt = [&] { return Layout(Grid::rectangular(comm), order, Distribution::dealt); };
    std::optional<PatternDistributor> distributor;
    std::vector<Buffer<Edge>> first_round(static_cast<std::size_t>(max_threads()));
    const auto add = [&](std::span<const Entry> entries, int thread) {
        if (distributor) return add_entries(*distributor, entries, thread);
        for (const Entry& entry : entries) first_round[thread].push_back({entry.row, entry.column});
    };
    const auto flush = [&] {
        if (!distributor) {
            const Layout vertices =
                few_would_leave(comm, order, first_round) ? Layout(Grid(comm, {1, comm.size()}), order) : dealt();
            distributor.emplace(vertices, vertices);
            for (Buffer<Edge>& edges : first_round)
                add_edges(*distributor, std::exchange(edges, {}), 0, std::identity{});
        }
        distributor->flush();
    };
    source.stream({add, flush, false});
    if (!distributor) flush();
    Matrix<bool> graph = finish(distributor.value());
    if (graph.rows().distribution() == Distribution::dealt || detail::halo_of(graph) != nullptr) return graph;
    const Layout vertices = dealt();
    const detail::LocalRows rows{static_cast<Slot>(graph.rows().index(0)), storage_of(graph).pattern};
    return {vertices, vertices, detail::graph_storage(detail::rows_to_blocks(vertices, rows))};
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

Buffer<std::uint32_t> totals_without_loops(const detail::Pattern& pattern, const Layout& vertices) {
    Buffer<std::uint32_t> totals(vertices.local_size() + 1, 0);
    if (pattern.entries == 0) return totals;
    parallel_for(vertices.local_size(), [&](std::size_t k) {
        const std::span<const Slot> neighbours = pattern.column(static_cast<Slot>(k));
        const auto loops = std::ranges::count(neighbours, static_cast<Slot>(vertices.index(static_cast<Slot>(k))));
        totals[k + 1] = static_cast<std::uint32_t>(std::ssize(neighbours) - loops);
    });
    std::partial_sum(totals.begin(), totals.end(), totals.begin());
    return totals;
}

}  // namespace

Graph::Graph(EntrySource& source) : Matrix(build(source)) {}

Graph::Graph(const Grid& grid, EntrySource& source, Distribution distribution)
    : Matrix(build(grid, source, distribution)) {}

Graph::Graph(const Grid& grid, Index vertices, std::span<const Edge> edges) : Matrix(build(grid, vertices, edges)) {}

bool Graph::keeps_rows() const {
    return grid().team().size() == 1 || grid().team().all_reduce<Or>(detail::halo_of(*this) != nullptr);
}

Index detail::order_of_square(Index rows, Index columns) {
    if (rows == columns) return rows;
    throw Error(fmt::format("the matrix is {} x {}, and a graph needs a square one", rows, columns));
}

Degrees::Degrees(const Graph& graph) : graph_(graph) {
    const Layout& vertices = graph.vertices();
    const detail::Pattern& pattern = storage_with_loops(graph).pattern;
    if (graph.grid().rows() == 1) {
        const Slot loops = storage_with_loops(graph).loops;
        if (pattern.entries > 0 && (loops == 0 || loops == pattern.column_count)) {
            totals_ = reinterpret_cast<const std::uint32_t*>(pattern.starts);
            loops_each_ = loops > 0 ? 1 : 0;
        } else {
            own_totals_ = std::make_shared<Buffer<std::uint32_t>>(totals_without_loops(pattern, vertices));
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

const Degrees::Classes& Degrees::classes() const {
    if (classes_) return *classes_;
    const auto count = static_cast<Slot>(layout().local_size());
    std::uint32_t greatest = 0;
    for (Slot slot = 0; slot < count; ++slot) greatest = std::max(greatest, (*this)[slot]);
    const Communicator& team = layout().grid().team();
    Buffer<Slot> of_degree(std::size_t{team.all_reduce<Max>(greatest)} + 1, 0);
    for (Slot slot = 0; slot < count; ++slot) of_degree[(*this)[slot]] = 1;

    constexpr std::size_t bits_a_round = 4096;
    Slot classes = 0;
    for (std::size_t first = 0; first < of_degree.size(); first += bits_a_round) {
        const std::span<Slot> some =
            std::span(of_degree).subspan(first, std::min(bits_a_round, of_degree.size() - first));
        std::bitset<bits_a_round> occurs;
        for (std::size_t k = 0; k < some.size(); ++k) occurs[k] = some[k] != 0;
        occurs = team.all_reduce<Union>(occurs);
        for (std::size_t k = 0; k < some.size(); ++k) some[k] = std::exchange(classes, classes + (occurs[k] ? 1 : 0));
    }
    classes_ = std::make_shared<const Classes>(Classes{std::move(of_degree), std::max(classes, 1)});
    return *classes_;
}

}  // namespace semigrid
