// An EntryIndex laid out in another order, so that a window of it is one pass through consecutive memory.
#pragma once

#include <semigrid/algorithms/visualization/entry_index.hpp>
#include <semigrid/primitives/containers/dense_vector.hpp>

namespace semigrid {

/// A rank's entries as they stand in A(p, q). They stay on their rank, and within a row they keep their order.
struct Arrangement {
    using Local = EntryIndex::Local;

    struct Row {
        Index place;
        Local local;  ///< in the index's piece
        /// Its entries, and among them the one that was on A's diagonal, if any.
        Local begin;
        Local diagonal_begin;
        Local diagonal_end;
        Local end;
    };

    Buffer<Row> rows;             ///< by ascending place
    Buffer<Index> column_places;  ///< ascending
    Buffer<Local> column_of;      ///< by entry, a position in `column_places`
    Buffer<double> values;        ///< by entry; none if the rows are in the index's order, whose values then serve
    Index bandwidth = 0;          ///< of all ranks' entries

    /// Those with a place from `begin` up to `end`.
    std::span<const Row> rows_between(Index begin, Index end) const;
};

/// Where old `indices` stand under a permutation, which gives old indices by new. Null leaves them there. Collective.
Buffer<Index> places_of(const Buffer<Index>& indices, const DenseVector<Index>* permutation);

/// The permutations are as for `places_of`. It takes up to 12 bytes an entry. Collective.
Arrangement arrange(const EntryIndex& index, const DenseVector<Index>* rows = nullptr,
                    const DenseVector<Index>* columns = nullptr);

}  // namespace semigrid
