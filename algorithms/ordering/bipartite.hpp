// Orders of rows and of columns that differ, as a rectangular matrix needs. They come from one ordering of the
// bipartite graph, in which row i is vertex i, column j is vertex m + j, and each entry is an edge.
#pragma once

#include <semigrid/algorithms/ordering/ordering.hpp>
#include <semigrid/primitives/streams/source_adaptor.hpp>

namespace semigrid {

/// The (m + n) × (m + n) pattern of an m × n matrix's bipartite graph, to make a Graph from. It refers to the source.
class BipartiteSource : public SourceAdaptor {
public:
    explicit BipartiteSource(EntrySource& source) : SourceAdaptor(source) {}

    Shape shape() const override;
    void stream(const EntrySink& sink) override;
};

/// The order of the bipartite graph that stands for the matrix as it is: rows and columns take turns, at even paces.
/// Collective.
DenseVector<Index> interleaved_order(const Grid& grid, Index rows, Index columns);

/// Each is the old index at each new place, so A(rows, columns) is the result. In CombBLAS's distribution.
struct RowAndColumnOrders {
    DenseVector<Index> rows;
    DenseVector<Index> columns;
};

/// From a permutation of the bipartite graph of a matrix with `rows` rows. Collective.
RowAndColumnOrders split_order(const DenseVector<Index>& permutation, Index rows);

}  // namespace semigrid
