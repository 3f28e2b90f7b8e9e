// The two reduced forms of a matrix that algorithms/ computes and io/ stores and draws.
#pragma once

#include <string>
#include <vector>

#include <semigrid/primitives/model/buffer.hpp>
#include <semigrid/primitives/model/picture/block_map.hpp>
#include <semigrid/primitives/parallel/communicator.hpp>

namespace semigrid {

/// Numbers the elements of B tile by tile. A tile is a chunk of the file. A strip is up to 256 tiles that lie side by
/// side in one row of tiles; it has one owner, who writes it in one piece.
class Tiling {
public:
    static constexpr Index side = 128;
    static constexpr Index area = side * side;
    static constexpr Index tiles_in_a_strip = 256;

    Tiling(Index rows, Index columns) : down_((rows + side - 1) / side), across_((columns + side - 1) / side) {}

    Index tiles() const { return down_ * across_; }
    Index keys() const { return tiles() * area; }
    Index key(Index row, Index column) const {
        const auto r = static_cast<std::uint64_t>(row);
        const auto c = static_cast<std::uint64_t>(column);
        const std::uint64_t tile = r / side * across_ + c / side;
        return static_cast<Index>(tile * area + r % side * side + c % side);
    }
    Index row(Index key) const { return key / area / across_ * side + key % area / side; }
    Index column(Index key) const { return key / area % across_ * side + key % side; }
    Index strip(Index key) const {
        const Index tile = key / area;
        return tile / across_ * strips_across() + tile % across_ / tiles_in_a_strip;
    }
    Index strips() const { return down_ * strips_across(); }

private:
    Index strips_across() const { return (across_ + tiles_in_a_strip - 1) / tiles_in_a_strip; }

    Index down_;
    Index across_;
};

/// What a visualization matrix stands for.
struct VisualizationHeader {
    BlockMap rows;  ///< A's rows, in B's
    BlockMap columns;
    std::string function;
    Index entries = 0;  ///< of A that went into it
};

/// B, whose element (k, l) is the mean of a function over block (k, l) of A. Each rank has the nonzeros of its strips.
struct VisualizationMatrix {
    Communicator comm;
    VisualizationHeader header;
    Buffer<Indexed<float>> nonzeros{};  ///< by ascending key of the tiling

    Tiling tiling() const { return {header.rows.blocks(), header.columns.blocks()}; }

    /// Calls visit(k, l, value) for this rank's nonzeros, on the calling thread.
    template <class Visit>
    void for_each_local(Visit visit) const {
        const Tiling keys = tiling();
        for (const auto& [value, key] : nonzeros) visit(keys.row(key), keys.column(key), value);
    }
};

/// A window of a matrix as the cells of a picture. Rank 0 has the cells.
struct Raster {
    struct Axis {
        std::vector<Index> edges{0};  ///< cell k has the indices from edges[k] up to edges[k + 1]
        int cell_pixels = 1;
        int cells() const { return static_cast<int>(edges.size()) - 1; }
        int pixels() const { return cells() * cell_pixels; }
    };
    /// One that is not empty.
    struct Cell {
        int row;
        int column;
        int category;  ///< the one that most of the cell's value comes from
        double value;  ///< the mean of the function over the cell
    };

    Axis rows;
    Axis columns;
    std::vector<Cell> cells;
    std::vector<std::string> categories;  ///< their names; none if the picture is shaded by value alone
    std::string function;
    int mark_pixels = 0;     ///< the side of a mark within its cell; 0 fills the cell
    Index entries = 0;       ///< drawn
    Index entries_read = 0;  ///< with mirror images, and each position once
};

}  // namespace semigrid
