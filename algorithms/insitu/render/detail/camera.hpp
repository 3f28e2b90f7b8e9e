#pragma once

#include <semigrid/algorithms/insitu/render/renderers.hpp>

namespace semigrid::insitu::detail {

inline double dot(const Vector& a, const Vector& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

/// Maps the coordinates of the field's points to the screen: pixels from the left and from the top, and depth in the
/// same unit. A pixel's centre has whole coordinates.
class Camera {
public:
    Camera() = default;

    /// Throws if the picture's size or spacing is unusable.
    Camera(const Picture& picture, const Box& domain);

    /// Looks along `axis`.
    Camera(const Picture& picture, const Box& domain, int axis);

    Vector to_screen(const Vector& point) const {
        return {dot(rows_[0], point) + shift_[0], dot(rows_[1], point) + shift_[1], dot(rows_[2], point) + shift_[2]};
    }

    /// The move in the field for a move on the screen.
    Vector to_field(const Vector& move) const {
        return {dot(inverse_[0], move), dot(inverse_[1], move), dot(inverse_[2], move)};
    }

    /// The point at depth 0 behind a pixel.
    Vector behind(Index x, Index y) const { return to_field({1.0 * x - shift_[0], 1.0 * y - shift_[1], -shift_[2]}); }

    /// A gradient of the field as one on the screen.
    Vector turned(const Vector& gradient) const {
        const auto along = [&](int k) { return dot({inverse_[0][k], inverse_[1][k], inverse_[2][k]}, gradient); };
        return {along(0), along(1), along(2)};
    }

    /// The pixels that the cells from a block up to its upper neighbours may cover.
    Box footprint(const Box& block) const;

    int width() const { return width_; }
    int height() const { return height_; }

    /// With the domain's outline and labels, but no pixels.
    Frame empty_frame() const;

private:
    void fit(const Picture& picture, const Vector& right, const Vector& down, const Vector& away);

    Box domain_;
    int width_ = 0;
    int height_ = 0;
    std::array<Vector, 3> rows_{};
    std::array<Vector, 3> inverse_{};
    Vector shift_{};
};

}  // namespace semigrid::insitu::detail
