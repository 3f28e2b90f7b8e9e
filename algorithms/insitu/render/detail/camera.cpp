#include <semigrid/algorithms/insitu/render/detail/camera.hpp>

#include <fmt/core.h>

#include <numbers>

namespace semigrid::insitu::detail {
namespace {

Vector corner_of(const Box& box, int corner) {
    const auto side = [&](int axis) { return 1.0 * ((corner >> axis & 1) != 0 ? box.end[axis] - 1 : box.begin[axis]); };
    return {side(0), side(1), side(2)};
}

}  // namespace

Camera::Camera(const Picture& picture, const Box& domain) : domain_(domain) {
    if (!std::isfinite(picture.azimuth + picture.elevation)) throw Error("the angles of a view must be numbers");
    const double around = picture.azimuth * std::numbers::pi / 180;
    const double up = picture.elevation * std::numbers::pi / 180;
    const Vector ahead{-std::sin(around), std::cos(around), 0};
    fit(picture, {ahead[1], -ahead[0], 0}, {-ahead[0] * std::sin(up), -ahead[1] * std::sin(up), -std::cos(up)},
        {ahead[0] * std::cos(up), ahead[1] * std::cos(up), -std::sin(up)});
}

Camera::Camera(const Picture& picture, const Box& domain, int axis) : domain_(domain) {
    std::array<Vector, 3> frame{};
    frame[0][axis == 0 ? 1 : 0] = 1;
    frame[1][axis == 2 ? 1 : 2] = -1;
    frame[2][axis] = 1;
    fit(picture, frame[0], frame[1], frame[2]);
}

void Camera::fit(const Picture& picture, const Vector& right, const Vector& down, const Vector& away) {
    width_ = picture.width;
    height_ = picture.height;
    if (std::min(width_, height_) < 16 || std::max(width_, height_) > 8192)
        throw Error("a picture's width and height must be from 16 to 8192");
    if (!std::ranges::all_of(picture.spacing, [](double s) { return s > 1e-30 && s < 1e30; }))
        throw Error("the spacing of the points must be above 0");
    const std::array frame{right, down, away};
    Vector extent{};
    for (int k = 0; k < 3; ++k) {
        for (int axis = 0; axis < 3; ++axis)
            extent[k] += std::abs(frame[k][axis]) * picture.spacing[axis] * static_cast<double>(domain_.size(axis) - 1);
    }
    const double margin = std::min(40.0, std::min(width_, height_) / 8.0);
    const double least = std::ranges::min(picture.spacing);
    const double scale = std::min((width_ - 2 * margin) / std::max(extent[0], least),
                                  (height_ - 2 * margin) / std::max(extent[1], least));
    for (int k = 0; k < 3; ++k) {
        for (int axis = 0; axis < 3; ++axis) {
            rows_[k][axis] = frame[k][axis] * picture.spacing[axis] * scale;
            inverse_[axis][k] = frame[k][axis] / picture.spacing[axis] / scale;
        }
        // Depths start at 1, so that their bits sort as they do.
        const Vector centre{(width_ - 1) / 2.0, (height_ - 1) / 2.0, extent[2] * scale / 2 + 1};
        shift_[k] = centre[k] - dot(rows_[k], corner_of(domain_, 7)) / 2;
    }
}

Box Camera::footprint(const Box& block) const {
    std::array<Range, 2> seen{};
    for (int corner = 0; corner < 8; ++corner) {
        const Vector p = to_screen(corner_of(block.grown(0, 1).overlap(domain_), corner));
        for (int k = 0; k < 2; ++k) seen[k] = seen[k].with({p[k], p[k]});
    }
    const Box pixels{{static_cast<Index>(seen[0].low), static_cast<Index>(seen[1].low), 0},
                     {static_cast<Index>(seen[0].high) + 2, static_cast<Index>(seen[1].high) + 2, 1}};
    return pixels.overlap({{}, {width_, height_, 1}});
}

Frame Camera::empty_frame() const {
    Frame frame{width_, height_};
    int nearest = 0;
    for (int axis = 0; axis < 3; ++axis) nearest |= int{rows_[2][axis] < 0} << axis;
    for (int axis = 0; axis < 3; ++axis) {
        const bool face_on =
            std::abs(rows_[2][0] * rows_[2][1]) + std::abs(rows_[2][2] * (rows_[2][0] + rows_[2][1])) == 0;
        std::optional<Vector> outermost;  // the middle of the edge that is lowest on the screen, or leftmost if upright
        Vector along{};
        for (int corner = 0; corner < 8; ++corner) {
            if ((corner >> axis & 1) != 0) continue;
            const Vector a = to_screen(corner_of(domain_, corner));
            const Vector b = to_screen(corner_of(domain_, corner | 1 << axis));
            if (face_on || corner != (nearest & ~(1 << axis))) frame.outline.push_back({a[0], a[1], b[0], b[1]});
            along = {b[0] - a[0], b[1] - a[1], 0};
            const Vector middle{(a[0] + b[0]) / 2, (a[1] + b[1]) / 2, 0};
            const Vector outward = std::abs(along[0]) < 1 ? Vector{-1, 0, 0} : Vector{-along[1] / along[0], 1, 0};
            if (!outermost || dot(middle, outward) > dot(*outermost, outward)) outermost = middle;
        }
        if (dot(along, along) < 1) continue;
        const bool upright = std::abs(along[0]) < 1;
        const auto [x, y, depth] = *outermost;
        const char name = "xyz"[axis];
        if (upright) {
            frame.labels.push_back({x - 20, y, std::string(1, name)});
        } else {
            const double drop = along[0] < 0 ? -along[1] : along[1];  // toward the right
            const double aside = -30 * drop / std::hypot(along[0], along[1]);
            frame.labels.push_back({x + aside, y + 22, fmt::format("{}: 0 to {}", name, domain_.end[axis] - 1)});
        }
    }
    return frame;
}

}  // namespace semigrid::insitu::detail
