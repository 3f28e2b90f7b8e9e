#include <semigrid/primitives/model/field/field.hpp>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace semigrid::insitu {

Box Box::overlap(const Box& other) const {
    Box both;
    for (int axis = 0; axis < 3; ++axis) {
        both.begin[axis] = std::max(begin[axis], other.begin[axis]);
        both.end[axis] = std::min(end[axis], other.end[axis]);
    }
    return both.empty() ? Box{} : both;
}

Box Box::grown(Index before, Index after) const {
    if (empty()) return {};
    return {{begin[0] - before, begin[1] - before, begin[2] - before},
            {end[0] + after, end[1] + after, end[2] + after}};
}

BlockGrid::BlockGrid(const Point& domain, const Point& block) : domain_{{}, domain}, block_(block) {
    const auto refuse = [&](const char* cause) {
        return Error(
            fmt::format("{} points in blocks of {}: {}", fmt::join(domain, "x"), fmt::join(block, "x"), cause));
    };
    const auto product = [](const Point& p) { return 1.0 * p[0] * p[1] * p[2]; };
    if (std::ranges::min(domain) < 1 || std::ranges::min(block) < 1) throw refuse("every size must be at least 1");
    if (product(domain) > 0x1p53) throw refuse("the limit is 2^53 points");
    for (int axis = 0; axis < 3; ++axis) {
        block_[axis] = std::min(block[axis], domain[axis]);
        blocks_.end[axis] = (domain[axis] - 1) / block_[axis] + 1;
    }
    if (product(blocks_.end) >= 0x1p31) throw refuse("the limit is 2^31 blocks; take larger ones");
    if (product(block_) > 0x1p26) throw refuse("the limit is 2^26 points a block; take smaller ones");
}

Box BlockGrid::points_of(const Box& blocks) const {
    Box points;
    for (int axis = 0; axis < 3; ++axis) {
        points.begin[axis] = blocks.begin[axis] * block_[axis];
        points.end[axis] = blocks.end[axis] * block_[axis];
    }
    return points.overlap(domain_);
}

Box BlockGrid::points_of(Index id) const {
    const Point at = blocks_.point(id);
    return points_of(Box{at, {at[0] + 1, at[1] + 1, at[2] + 1}});
}

Box BlockGrid::blocks_starting_in(const Box& points) const {
    Box found;
    for (int axis = 0; axis < 3; ++axis) {
        found.begin[axis] = (points.begin[axis] + block_[axis] - 1) / block_[axis];
        found.end[axis] = (points.end[axis] + block_[axis] - 1) / block_[axis];
    }
    return found.overlap(blocks_);
}

Box BlockGrid::share(int part, int parts) const {
    Box mine = blocks_;
    while (parts > 1) {
        int axis = 2;  // on a tie, keep the rows long
        for (const int other : {1, 0}) axis = mine.size(other) > mine.size(axis) ? other : axis;
        const int lower = parts / 2;
        const Index cut = mine.begin[axis] + (mine.size(axis) * lower + parts / 2) / parts;
        if (part < lower) {
            mine.end[axis] = cut;
            parts = lower;
        } else {
            mine.begin[axis] = cut;
            parts -= lower;
            part -= lower;
        }
    }
    return points_of(mine);
}

}  // namespace semigrid::insitu
