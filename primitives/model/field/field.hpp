// Values on a regular grid of points, and its tiling by blocks. A 2D field has one point along z.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include <semigrid/primitives/model/types.hpp>

namespace semigrid::insitu {

/// x, y and z.
using Point = std::array<Index, 3>;
using Vector = std::array<double, 3>;

/// The points from `begin` up to, but not including, `end`.
struct Box {
    Point begin{};
    Point end{};

    Index size(int axis) const { return std::max<Index>(end[axis] - begin[axis], 0); }
    Index points() const { return size(0) * size(1) * size(2); }
    bool empty() const { return points() == 0; }
    bool operator==(const Box&) const = default;

    Box overlap(const Box& other) const;
    Box grown(Index before, Index after) const;

    /// Points are numbered with x fastest.
    Index number_of(const Point& p) const {
        return ((p[2] - begin[2]) * size(1) + p[1] - begin[1]) * size(0) + p[0] - begin[0];
    }
    Point point(Index number) const {
        return {begin[0] + number % size(0), begin[1] + number / size(0) % size(1),
                begin[2] + number / size(0) / size(1)};
    }
};

/// Empty as it starts.
struct Range {
    double low = std::numeric_limits<double>::infinity();
    double high = -std::numeric_limits<double>::infinity();

    bool empty() const { return low > high; }
    double width() const { return empty() ? 0 : high - low; }
    Range with(const Range& other) const { return {std::min(low, other.low), std::max(high, other.high)}; }
};

/// The monoid of ranges: the least one that holds both.
struct RangeHull {
    static Range identity() { return {}; }
    static Range add(const Range& a, const Range& b) { return a.with(b); }
};

/// Refers to the values of a box in someone's array, in which x runs fastest.
template <class T>
struct FieldView {
    const T* first;  ///< the value at box.begin
    Box box;
    Index y_stride = box.size(0);  ///< in values; greater where the array has ghost cells
    Index z_stride = y_stride * box.size(1);
    T fill = std::numeric_limits<T>::quiet_NaN();

    const T* at(const Point& p) const {
        return first + (p[0] - box.begin[0]) + (p[1] - box.begin[1]) * y_stride + (p[2] - box.begin[2]) * z_stride;
    }
    FieldView part(const Box& inner) const { return {at(inner.begin), inner, y_stride, z_stride, fill}; }

    /// False for the fill value, NaN and the infinities.
    bool is_valid(T value) const { return (std::abs(value) <= std::numeric_limits<T>::max()) & (value != fill); }

    /// Calls visit(first value, its point) for each row along x.
    template <class Visit>
    void for_each_row(Visit visit) const {
        for (Index z = box.begin[2]; z < box.end[2] && !box.empty(); ++z) {
            for (Index y = box.begin[1]; y < box.end[1]; ++y)
                visit(at({box.begin[0], y, z}), Point{box.begin[0], y, z});
        }
    }
};

/// Blocks tile the points without overlap, and are numbered with x fastest. Those at the upper edges may be smaller.
class BlockGrid {
public:
    /// Throws unless all sizes are positive, and there are at most 2^53 points, 2^31 blocks and 2^26 points a block.
    BlockGrid(const Point& domain, const Point& block);

    const Box& domain() const { return domain_; }
    const Point& block_size() const { return block_; }

    /// The blocks' own coordinates. number_of gives a block's id.
    const Box& blocks() const { return blocks_; }
    Index count() const { return blocks_.points(); }

    /// The points of a box of blocks.
    Box points_of(const Box& blocks) const;
    Box points_of(Index id) const;

    /// The blocks whose first point is in `points`.
    Box blocks_starting_in(const Box& points) const;

    /// The points of one of `parts` compact boxes of whole blocks. Some are empty if blocks are few.
    Box share(int part, int parts) const;

private:
    Box domain_;
    Point block_;
    Box blocks_;
};

}  // namespace semigrid::insitu
