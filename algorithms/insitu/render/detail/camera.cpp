#include <semigrid/algorithms/insitu/render/detail/camera.hpp>

#include <numbers>

namespace semigrid::insitu::detail {
namespace {

/// The directions that are to the right, down and away on the screen.
std::array<Vector, 3> directions_of(const Picture& picture, std::optional<int> axis) {
    if (axis) {
        std::array<Vector, 3> directions{};
        directions[0][axis == 0 ? 1 : 0] = 1;
        directions[1][axis == 2 ? 1 : 2] = -1;
        directions[2][*axis] = 1;
        return directions;
    }
    if (!std::isfinite(picture.azimuth + picture.elevation)) throw Error("the angles of a view must be numbers");
    const double around = picture.azimuth * std::numbers::pi / 180;
    const double up = picture.elevation * std::numbers::pi / 180;
    const Vector ahead{-std::sin(around), std::cos(around), 0};
    return {Vector{ahead[1], -ahead[0], 0},
            {-ahead[0] * std::sin(up), -ahead[1] * std::sin(up), -std::cos(up)},
            {ahead[0] * std::cos(up), ahead[1] * std::cos(up), -std::sin(up)}};
}

}  // namespace

Camera::Camera(const Picture& picture, const Vector& extent, const Margins& margins, std::optional<int> axis)
    : width_(picture.width), height_(picture.height) {
    if (std::min(width_, height_) < 16 || std::max(width_, height_) > 8192)
        throw Error("a picture's width and height must be from 16 to 8192");
    const std::array<Vector, 3> directions = directions_of(picture, axis);
    Vector seen{};
    for (int k = 0; k < 3; ++k) {
        for (int a = 0; a < 3; ++a) seen[k] += std::abs(directions[k][a]) * extent[a];
    }
    const double scale =
        std::min((width_ - margins.left - margins.right) / seen[0], (height_ - margins.top - margins.bottom) / seen[1]);
    depth_ = seen[2] * scale + 2;
    const Vector centre{(width_ - 1 + margins.left - margins.right) / 2,
                        (height_ - 1 + margins.top - margins.bottom) / 2, depth_ / 2};
    for (int k = 0; k < 3; ++k) {
        for (int a = 0; a < 3; ++a) {
            rows_[k][a] = directions[k][a] * scale;
            inverse_[a][k] = directions[k][a] / scale;
        }
        shift_[k] = centre[k] - dot(rows_[k], extent) / 2;
    }
}

Box Camera::footprint(const Vector& low, const Vector& high) const {
    std::array<Range, 2> seen{};
    for (int corner = 0; corner < 8; ++corner) {
        const Vector p = to_screen(corner_of(low, high, corner));
        for (int k = 0; k < 2; ++k) seen[k] = seen[k].with({p[k], p[k]});
    }
    const Box pixels{{static_cast<Index>(seen[0].low), static_cast<Index>(seen[1].low), 0},
                     {static_cast<Index>(seen[0].high) + 2, static_cast<Index>(seen[1].high) + 2, 1}};
    return pixels.overlap({{}, {width_, height_, 1}});
}

}  // namespace semigrid::insitu::detail
