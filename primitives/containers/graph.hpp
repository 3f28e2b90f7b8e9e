#pragma once

#include <cstdint>
#include <memory>
#include <span>

#include <semigrid/primitives/containers/dense_vector.hpp>
#include <semigrid/primitives/containers/matrix.hpp>
#include <semigrid/primitives/streams/entry_stream.hpp>

namespace semigrid {

struct Edge {
    Index from;
    Index to;
};

namespace detail {
/// Throws unless the two are equal.
Index order_of_square(Index rows, Index columns);
}  // namespace detail

/// An undirected graph: the stored pattern of A + Aᵀ without its diagonal. Stored zeros count.
/// On a grid that you give, its vertices are dealt for balance; indices, in and out, remain the matrix's own.
/// The constructors are collective, and throw if the matrix is not square or would not fit in memory.
class Graph : public Matrix<bool> {
public:
    /// On a grid of the source's ranks that suits the matrix. If few entries leave a run of its rows, each rank gets
    /// such a run, on a grid of one row. Otherwise it is dealt over Grid::rectangular.
    explicit Graph(EntrySource& source);

    /// The source streams on the ranks of the grid.
    Graph(const Grid& grid, EntrySource& source) : Graph(grid, source, Distribution::dealt) {}

    /// Distribution::blocks keeps the locality of the matrix's own numbering. It suits a grid of one row: on more, a
    /// banded matrix would lie on the diagonal ranks alone.
    Graph(const Grid& grid, EntrySource& source, Distribution distribution);

    /// Each rank gives any edges, in either direction, any number of times.
    Graph(const Grid& grid, Index vertices, std::span<const Edge> edges);

    template <Value T>
    explicit Graph(const Matrix<T>& matrix)
        : Graph(matrix.grid(), detail::order_of_square(matrix.rows().size(), matrix.columns().size()),
                edges_of(matrix)) {}

    /// For the primitives' own use: `storage` holds such a pattern already.
    Graph(const Layout& vertices, detail::Storage<bool> storage) : Matrix(vertices, vertices, std::move(storage)) {}

    const Layout& vertices() const { return rows(); }

    /// Whether the ranks hold runs of whole rows, and exchange only with those that share their edges, as a single
    /// rank does. Collective.
    bool keeps_rows() const;

private:
    template <Value T>
    static Buffer<Edge> edges_of(const Matrix<T>& matrix) {
        Buffer<Edge> edges;
        edges.reserve(static_cast<std::size_t>(matrix.local_entries()));
        matrix.for_each_local_entry([&](Index row, Index column, const T&) { edges.push_back({row, column}); });
        return edges;
    }
};

/// Each vertex's number of neighbours, as a dense vector.
class Degrees {
public:
    /// Collective.
    explicit Degrees(const Graph& graph);

    const Layout& layout() const { return graph_.vertices(); }
    std::uint32_t operator[](Slot slot) const { return totals_[slot + 1] - totals_[slot] - loops_each_; }

    /// The degrees that occur, numbered in order.
    struct Classes {
        Buffer<Slot> of_degree;
        Index count;
    };

    /// The first call works them out, and is collective.
    const Classes& classes() const;

private:
    Graph graph_;  // whose arrays it reads
    std::shared_ptr<Buffer<std::uint32_t>> own_totals_;
    // Running totals modulo 2^32. On a grid of one row they are the CSC's column starts, so that reading a vertex's
    // degree also brings into cache what SPMSPV needs next.
    const std::uint32_t* totals_ = nullptr;
    std::uint32_t loops_each_ = 0;
    mutable std::shared_ptr<const Classes> classes_;
};

}  // namespace semigrid
