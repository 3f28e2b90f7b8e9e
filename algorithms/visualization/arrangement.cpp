#include <semigrid/algorithms/visualization/arrangement.hpp>

#include <semigrid/algorithms/visualization/detail/index_order.hpp>
#include <semigrid/primitives/indexing.hpp>

namespace semigrid {
namespace {

using Local = EntryIndex::Local;
using Piece = EntryIndex::Piece;
using Row = Arrangement::Row;

/// Each place with its position in `places`, by ascending place.
Buffer<Indexed<Local>> by_place(const Buffer<Index>& places) {
    Buffer<Indexed<Local>> sorted(places.size());
    for (Local k = 0; k < places.size(); ++k) sorted[k] = {k, places[k]};
    detail::sort_by_index(sorted);
    return sorted;
}

/// Gives each of the piece's columns its position among the sorted ones.
Buffer<Local> sort_columns(const Buffer<Index>& places, Arrangement& arrangement) {
    Buffer<Local> positions(places.size());
    for (const auto& [column, place] : by_place(places)) {
        positions[column] = static_cast<Local>(arrangement.column_places.size());
        arrangement.column_places.push_back(place);
    }
    return positions;
}

void sort_rows(const Piece& piece, const Buffer<Index>& places, Arrangement& arrangement) {
    arrangement.rows.reserve(places.size());
    Local begin = 0;
    for (const auto& [row, place] : by_place(places)) {
        const auto end = static_cast<Local>(begin + piece.starts[row + 1] - piece.starts[row]);
        arrangement.rows.push_back({place, row, begin, begin, begin, end});
        begin = end;
    }
}

/// Gives the row's greatest distance from the diagonal.
Index copy_row(const Piece& piece, const Buffer<Local>& positions, Row& row, Arrangement& arrangement) {
    const std::span<const Local> columns(&piece.column_of[piece.starts[row.local]], row.end - row.begin);
    const Index diagonal = piece.rows[row.local];
    const auto right = std::ranges::partition_point(columns, [&](Local k) { return piece.columns[k] < diagonal; });
    row.diagonal_begin = row.begin + static_cast<Local>(right - columns.begin());
    row.diagonal_end = row.diagonal_begin + (right != columns.end() && piece.columns[*right] == diagonal ? 1 : 0);

    const std::span<Local> moved(&arrangement.column_of[row.begin], columns.size());
    std::ranges::transform(columns, moved.begin(), [&](Local column) { return positions[column]; });
    if (!arrangement.values.empty())
        std::copy_n(&piece.values[piece.starts[row.local]], columns.size(), &arrangement.values[row.begin]);
    const auto [leftmost, rightmost] = std::ranges::minmax(moved);
    return std::max(row.place - arrangement.column_places[leftmost], arrangement.column_places[rightmost] - row.place);
}

}  // namespace

std::span<const Row> Arrangement::rows_between(Index begin, Index end) const {
    const auto from = [&](Index place) { return std::ranges::lower_bound(rows, place, {}, &Row::place); };
    return {from(begin), from(end)};
}

Buffer<Index> places_of(const Buffer<Index>& indices, const DenseVector<Index>* permutation) {
    if (permutation == nullptr) return indices;
    return gather(invert(*permutation, permutation->layout()), indices);
}

Arrangement arrange(const EntryIndex& index, const DenseVector<Index>* rows, const DenseVector<Index>* columns) {
    const Piece& piece = index.piece();
    const Buffer<Index> row_places = places_of(piece.rows, rows);
    const Buffer<Index> column_places = places_of(piece.columns, columns);
    Arrangement arrangement;
    const int threads = threads_for(piece.column_of.size(), elementwise_grain);
    std::vector<Index> bandwidths(static_cast<std::size_t>(threads));
    agree(index.communicator(), [&] {
        const Buffer<Local> positions = sort_columns(column_places, arrangement);
        sort_rows(piece, row_places, arrangement);
        arrangement.column_of.resize(piece.column_of.size());
        if (rows != nullptr) arrangement.values.resize(piece.values.size());
        parallel_parts(arrangement.rows.size(), threads, [&](int part, std::size_t begin, std::size_t end) {
            Index widest = 0;
            for (std::size_t k = begin; k < end; ++k)
                widest = std::max(widest, copy_row(piece, positions, arrangement.rows[k], arrangement));
            bandwidths[part] = widest;
        });
    });
    arrangement.bandwidth = index.communicator().all_reduce<Max>(std::ranges::max(bandwidths));
    return arrangement;
}

}  // namespace semigrid
