// How the pieces of a vector reach the matrix blocks that need them, and back. Members of the grid only.
// Block b of a vector lies along grid row b, and multiplies the matrix blocks of grid column b.
#pragma once

#include <span>
#include <vector>

#include <semigrid/primitives/containers/layout.hpp>
#include <semigrid/primitives/parallel/exchange.hpp>

namespace semigrid::detail {

/// One round that takes pieces down grid columns, along grid rows, or both at once.
class GridRound {
public:
    explicit GridRound(const Grid& grid) : grid_(grid) {}

    /// This rank will receive the pieces of its column block, in order.
    void to_column_block(std::span<const std::byte> piece) {
        for (int k = 0; k < grid_.side(); ++k) add(rank_at(k, grid_.row()), piece, rank_at(grid_.column(), k));
    }

    /// This rank will receive the pieces of its row block, in order.
    void to_row_block(std::span<const std::byte> piece) {
        for (int k = 0; k < grid_.side(); ++k) add(rank_at(grid_.row(), k), piece, rank_at(grid_.row(), k));
    }

    /// Sends `part` to the owner of a piece of the column block, and expects one from a rank of the column that
    /// this rank's own piece multiplies.
    void to_piece_of_column_block(int piece, std::span<const std::byte> part) {
        add(rank_at(grid_.column(), piece), part, rank_at(piece, grid_.row()));
    }

    template <class T>
    Parcels<T> run() const {
        return exchange_arrays<T>(grid_.world(), outgoing_, sources_, Headers::with_short_arrays);
    }

private:
    int rank_at(int row, int column) const { return row * grid_.side() + column; }
    void add(int target, std::span<const std::byte> data, int source) {
        outgoing_.push_back({target, data});
        sources_.push_back(source);
    }

    const Grid& grid_;
    std::vector<Outgoing> outgoing_;
    std::vector<int> sources_;
};

/// The values of a dense vector at this rank's matrix columns.
template <class T>
Buffer<T> column_block_of(const Grid& grid, std::span<const T> piece) {
    GridRound round(grid);
    round.to_column_block(std::as_bytes(piece));
    return round.run<T>().items;
}

/// The values of a dense vector at this rank's matrix rows.
template <class T>
Buffer<T> row_block_of(const Grid& grid, std::span<const T> piece) {
    GridRound round(grid);
    round.to_row_block(std::as_bytes(piece));
    return round.run<T>().items;
}

/// Takes a value for each of this rank's matrix columns to its owner, which gets `side` arrays end to end.
template <class T>
Buffer<T> return_column_block(const Layout& layout, std::span<const T> values) {
    const Grid& grid = layout.grid();
    GridRound round(grid);
    for (int piece = 0; piece < grid.side(); ++piece) {
        const int rank = grid.column() * grid.side() + piece;
        const auto end =
            piece + 1 < grid.side() ? static_cast<std::size_t>(layout.offset_in_block(rank + 1)) : values.size();
        round.to_piece_of_column_block(piece, std::as_bytes(values.first(end).subspan(layout.offset_in_block(rank))));
    }
    return round.run<T>().items;
}

}  // namespace semigrid::detail
