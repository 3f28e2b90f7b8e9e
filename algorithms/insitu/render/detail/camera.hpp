#pragma once

#include <semigrid/algorithms/insitu/render/renderers.hpp>

namespace semigrid::insitu::detail {

inline double dot(const Vector& a, const Vector& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

/// Corner c of the box from `low` to `high` is at (c & 1, c >> 1 & 1, c >> 2).
inline Vector corner_of(const Vector& low, const Vector& high, int corner) {
    const auto side = [&](int axis) { return (corner >> axis & 1) != 0 ? high[axis] : low[axis]; };
    return {side(0), side(1), side(2)};
}

/// The pixels that are kept free around the domain.
struct Margins {
    double left, right, top, bottom;
};

/// Maps places to the screen: pixels from the left and from the top, and depth in the same unit, from 0 up to `depth`.
/// A pixel's centre has whole coordinates.
class Camera {
public:
    Camera() = default;

    /// Takes in the places from 0 to `extent`, from the picture's angles or else along `axis`. Throws if the picture's
    /// size or angles are unusable.
    Camera(const Picture& picture, const Vector& extent, const Margins& margins, std::optional<int> axis);

    Vector to_screen(const Vector& place) const {
        return {dot(rows_[0], place) + shift_[0], dot(rows_[1], place) + shift_[1], dot(rows_[2], place) + shift_[2]};
    }

    /// The move among the places for a move on the screen.
    Vector to_space(const Vector& move) const {
        return {dot(inverse_[0], move), dot(inverse_[1], move), dot(inverse_[2], move)};
    }

    /// The place at depth 0 behind a pixel.
    Vector behind(Index x, Index y) const { return to_space({1.0 * x - shift_[0], 1.0 * y - shift_[1], -shift_[2]}); }

    /// A gradient of the field as one on the screen.
    Vector turned(const Vector& gradient) const {
        const auto along = [&](int k) { return dot({inverse_[0][k], inverse_[1][k], inverse_[2][k]}, gradient); };
        return {along(0), along(1), along(2)};
    }

    /// The pixels that the box of places from `low` to `high` may cover.
    Box footprint(const Vector& low, const Vector& high) const;

    int width() const { return width_; }
    int height() const { return height_; }
    double depth() const { return depth_; }

private:
    int width_ = 0;
    int height_ = 0;
    double depth_ = 0;
    std::array<Vector, 3> rows_{};
    std::array<Vector, 3> inverse_{};
    Vector shift_{};
};

}  // namespace semigrid::insitu::detail
