// Algorithms 3 and 4 of Azad, Jacquelin, Buluç and Ng, on CombBLAS's stock routines with its bucketed SpMV kernel.
// CombBLAS has no SORTPERM, so that is the paper's bucket sort by parent. On a square grid our pieces are CombBLAS's,
// so a slot is a local index of its vectors, and the dealt layout is the paper's random permutation.
#include <semigrid/algorithms/ordering/combblas_rcm.hpp>

#include <semigrid/primitives/combblas.hpp>

namespace semigrid {
namespace {

class CombBlasRcm {
public:
    explicit CombBlasRcm(const Graph& graph)
        : vertices_(graph.vertices()),
          team_(graph.grid().team()),
          grid_(graph.grid().combblas()),
          matrix_(graph.combblas()),
          degree_(graph),
          label_(grid_, vertices_.size(), unlabelled),
          last_search_(grid_, vertices_.size(), 0) {
        // CombBLAS advises four buckets for each thread. A bucket needs a row; without buckets it uses a heap.
        auto& block = const_cast<CombBlasMatrix<bool>&>(matrix_).seq();
        if (const int buckets = 4 * max_threads(); block.getnrow() >= buckets) workspace_.Init(block, buckets);
    }

    /// Gives the number of components.
    Index label_all() {
        std::vector<Vertex> seeds;
        seeds.reserve(label_.LocArrSize());
        for (Slot slot = 0; slot < label_.LocArrSize(); ++slot) seeds.push_back(vertex_in(slot));
        std::sort(seeds.begin(), seeds.end());
        const auto is_unlabelled = [&](Vertex vertex) { return label_.GetLocArr()[slot_of(vertex)] == unlabelled; };
        Index components = 0;
        for (auto seed = seeds.begin(); first_free_ < vertices_.size(); ++components) {
            seed = std::find_if(seed, seeds.end(), is_unlabelled);
            cuthill_mckee(
                pseudo_peripheral(team_.all_reduce<Min>(seed < seeds.end() ? *seed : Min::identity<Vertex>())));
        }
        return components;
    }

    void reverse_into(DenseVector<Index>& permutation) const {
        const View place(vertices_, [&](Slot slot) { return vertices_.size() - 1 - label_.GetLocArr()[slot]; });
        scatter(permutation, SparseVector(place), Indices(vertices_));
    }

private:
    using Dense = CombBlasVector<Index>;
    using Sparse = CombBlasSparseVector<Index>;
    using Vertex = Indexed<std::uint32_t>;  // ordered by degree and then by index
    static constexpr Index unlabelled = -1;

    struct Search {
        Index depth;
        Vertex farthest;
    };

    Vertex vertex_in(Slot slot) const { return {degree_[slot], vertices_.index(slot)}; }
    Slot slot_of(Vertex vertex) const { return vertices_.locate(vertex.index).slot; }

    Sparse only(Vertex vertex, Index value) const {
        const std::size_t count = vertices_.locate(vertex.index).rank == team_.rank() ? 1 : 0;
        return {grid_, vertices_.size(), std::vector<Index>(count, slot_of(vertex)), std::vector<Index>(count, value)};
    }

    static void set(Dense& y, const Sparse& x) {
        const PrimitiveScope scope(Primitive::set, x.getlocnnz());
        y.Set(x);
    }

    /// The frontier's neighbours whose `mark` passes `is_new`, each with the least value among its parents.
    template <class IsNew>
    Sparse new_neighbours(const Sparse& frontier, const Dense& mark, IsNew is_new) {
        Sparse next(grid_, vertices_.size());
        {
            const PrimitiveScope scope(Primitive::spmspv, frontier.getlocnnz(), true);
            combblas::SpMV<CombBlasSemiring<Select2ndMin, bool, Index>>(matrix_, frontier, next, false, workspace_);
        }
        const PrimitiveScope scope(Primitive::select, next.getlocnnz());
        next.Select(mark, is_new);
        return next;
    }

    static Index size_of(const Sparse& x) {
        const PrimitiveScope scope(Primitive::reduce, 0, true);
        return x.getnnz();
    }

    Search search_from(Vertex root) {
        const Index search = ++searches_;
        Sparse frontier = only(root, search);
        for (Index depth = 0;; ++depth) {
            set(last_search_, frontier);
            Sparse next = new_neighbours(frontier, last_search_, [search](Index last) { return last != search; });
            if (size_of(next) > 0) {
                frontier.stealFrom(next);
                continue;
            }
            const PrimitiveScope scope(Primitive::reduce, frontier.getlocnnz(), true);
            Vertex least = Min::identity<Vertex>();
            for (const Index slot : frontier.GetLocalInd()) least = std::min(least, vertex_in(static_cast<Slot>(slot)));
            return {depth, team_.all_reduce<Min>(least)};
        }
    }

    Vertex pseudo_peripheral(Vertex seed) {
        if (seed.value == 0) return seed;
        for (Search search = search_from(seed);;) {
            const Search next = search_from(search.farthest);
            if (next.depth <= search.depth) return search.farthest;
            search = next;
        }
    }

    void cuthill_mckee(Vertex root) {
        Sparse frontier = only(root, first_free_);
        for (Index size = 1; size > 0;) {
            set(label_, frontier);
            first_free_ += size;
            Sparse children = new_neighbours(frontier, label_, [](Index label) { return label == unlabelled; });
            const Index parents = std::exchange(size, size_of(children));
            if (size > 0) frontier = sortperm(children, parents);
        }
    }

    /// Each rank sorts the children of an equal run of the last level, which has `parents` vertices.
    Sparse sortperm(Sparse& children, Index parents) const {
        struct Child {
            Index parent;
            Vertex vertex;
        };
        const PrimitiveScope scope(Primitive::sortperm, children.getlocnnz(), true);
        const std::vector<Index> slots = children.GetLocalInd();
        const std::vector<Index> parent_labels = children.GetLocalNum();
        Buffer<Child> bucket;
        for (std::size_t k = 0; k < slots.size(); ++k)
            bucket.push_back({parent_labels[k], vertex_in(static_cast<Slot>(slots[k]))});
        bucket = deliver(team_, std::move(bucket), [&](const Child& child) {
            return static_cast<int>((child.parent - (first_free_ - parents)) * team_.size() / parents);
        });
        std::sort(bucket.begin(), bucket.end(), [](const Child& a, const Child& b) {
            return a.parent < b.parent || (a.parent == b.parent && a.vertex < b.vertex);
        });

        Buffer<Indexed<Index>> labelled;
        Index label = first_free_ + team_.sum_before(std::ssize(bucket));
        for (const Child& child : bucket) labelled.push_back({label++, child.vertex.index});
        const auto owner = [&](const Indexed<Index>& entry) { return vertices_.locate(entry.index).rank; };
        std::vector<Index> own_slots;
        std::vector<Index> labels;
        for (const auto& [value, index] : deliver(team_, std::move(labelled), owner)) {
            own_slots.push_back(vertices_.locate(index).slot);
            labels.push_back(value);
        }
        return {grid_, vertices_.size(), own_slots, labels};
    }

    const Layout& vertices_;
    const Communicator& team_;
    std::shared_ptr<combblas::CommGrid> grid_;
    const CombBlasMatrix<bool>& matrix_;
    Degrees degree_;
    combblas::PreAllocatedSPA<Index> workspace_;
    Dense label_;
    Dense last_search_;  // the number of the last search that reached each vertex
    Index searches_ = 0;
    Index first_free_ = 0;
};

}  // namespace

Ordering rcm_on_combblas(const Graph& graph) {
    const Grid& grid = graph.grid();
    if (!grid.is_square() || !grid.world().has_mpi())
        throw Error("CombBLAS needs MPI and a square grid, such as Grid(comm)");
    Ordering ordering{DenseVector<Index>(Layout(grid, graph.vertices().size()))};
    ordering.components = grid.run([&] {
        CombBlasRcm rcm(graph);
        const Index components = rcm.label_all();
        rcm.reverse_into(ordering.permutation);
        return components;
    });
    return ordering;
}

}  // namespace semigrid
