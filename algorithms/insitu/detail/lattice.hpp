// Which points a Block carries, and reading them.
#pragma once

#include <numeric>

#include <semigrid/primitives/model/renderer.hpp>

namespace semigrid::insitu::detail {

/// What a whole block carries: the cells up to its neighbours, and a central difference at each of their corners.
inline Box with_margin(const Box& points, const Box& domain) { return points.grown(1, 2).overlap(domain); }

inline void take_all_of(const Box& points, Block& block) {
    for (int axis = 0; axis < 3; ++axis) {
        block.axes[axis].resize(points.size(axis));
        std::iota(block.axes[axis].begin(), block.axes[axis].end(), points.begin[axis]);
    }
}

/// With the first layer of the next block, if there is one.
inline void take_corners(const Box& domain, Block& block) {
    for (int axis = 0; axis < 3; ++axis) {
        block.axes[axis] = {block.box.begin[axis]};
        if (block.box.size(axis) > 1) block.axes[axis].push_back(block.box.end[axis] - 1);
        if (block.box.end[axis] < domain.end[axis]) block.axes[axis].push_back(block.box.end[axis]);
    }
}

/// Sets everything but the values, and gives their number.
inline std::size_t lay_out(const BlockGrid& grid, Index id, std::bitset<27> reduced_around, Block& block) {
    block.id = id;
    block.box = grid.points_of(id);
    block.reduced_around = reduced_around;
    if (block.is_reduced()) {
        take_corners(grid.domain(), block);
    } else {
        take_all_of(with_margin(block.box, grid.domain()), block);
    }
    return block.axes[0].size() * block.axes[1].size() * block.axes[2].size();
}

/// Writes the values at a block's lattice, with NaN for those that are not valid.
template <class T, class Out>
void read_lattice(const FieldView<T>& field, const Block& block, Out* out) {
    const FieldView<T> view = field;
    const auto checked = [&view](T value) {
        return view.is_valid(value) ? value : std::numeric_limits<T>::quiet_NaN();
    };
    const std::vector<Index>& xs = block.axes[0];
    const std::size_t width = xs.size();
    for (const Index z : block.axes[2]) {
        for (const Index y : block.axes[1]) {
            const T* const row = view.at({xs[0], y, z});
            if (block.is_reduced()) {
                for (std::size_t k = 0; k < width; ++k) out[k] = checked(row[xs[k] - xs[0]]);
            } else {
#pragma omp simd simdlen(4)
                for (std::size_t k = 0; k < width; ++k) out[k] = checked(row[k]);
            }
            out += width;
        }
    }
}

}  // namespace semigrid::insitu::detail
