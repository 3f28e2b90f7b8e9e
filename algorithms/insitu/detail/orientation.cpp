#include <semigrid/algorithms/insitu/detail/orientation.hpp>

#include <fmt/format.h>

#include <numeric>

#include <semigrid/primitives/parallel/threads.hpp>

namespace semigrid::insitu::detail {
namespace {

std::array<int, 3> stored_axes(const Coordinates& coordinates) {
    std::array stored{-1, -1, -1};
    for (int k = 0; k < 3; ++k) {
        const std::optional<int> axis = coordinates[k].axis;
        if (!axis) continue;
        if (*axis < 0 || *axis > 2 || stored[*axis] >= 0)
            throw LocalError("the coordinates' axes must be different ones of 0, 1 and 2");
        stored[*axis] = k;
    }
    for (int k = 0; k < 3; ++k) {
        if (!coordinates[k].axis) *std::ranges::find(stored, -1) = k;
    }
    return stored;
}

void check_positions(const Coordinate& coordinate, Index points) {
    const std::vector<double>& at = coordinate.positions;
    if (at.empty()) return;
    if (std::ssize(at) != points)
        throw LocalError(fmt::format("{} has {} positions for {} points", coordinate.name, at.size(), points));
    for (std::size_t k = 0; k < at.size(); ++k) {
        const bool in_order = k == 0 || (at.front() < at.back() ? at[k - 1] < at[k] : at[k - 1] > at[k]);
        if (in_order && std::abs(at[k]) < 1e300) continue;
        throw LocalError(
            fmt::format("the positions along {} must be finite, and all ascend or all descend; number {} is {}",
                        coordinate.name, k + 1, at[k]));
    }
}

}  // namespace

Orientation::Orientation(const Point& domain, const Coordinates& coordinates) : stored_(stored_axes(coordinates)) {
    for (int axis = 0; axis < 3; ++axis) {
        domain_[axis] = domain[stored_[axis]];
        Coordinate& coordinate = coordinates_[axis] = coordinates[stored_[axis]];
        coordinate.axis = axis;
        if (coordinate.name.empty()) coordinate.name = "xyz"[axis];
        check_positions(coordinate, domain_[axis]);
        std::vector<double>& at = coordinate.positions;
        coordinate.down |= axis == 2 && coordinate.is_pressure() && !at.empty();
        if (at.empty() && coordinate.down) {
            at.resize(domain_[axis]);
            std::iota(at.begin(), at.end(), 0.0);
            coordinate.units = "index";
        }
        reversed_[axis] = at.size() > 1 && (at.front() < at.back()) == coordinate.down;
        if (reversed_[axis]) std::ranges::reverse(at);
    }
}

Box Orientation::upright(const Box& box) const {
    Box turned;
    for (int axis = 0; axis < 3; ++axis) {
        const int from = stored_[axis];
        turned.begin[axis] = reversed_[axis] ? domain_[axis] - box.end[from] : box.begin[from];
        turned.end[axis] = reversed_[axis] ? domain_[axis] - box.begin[from] : box.end[from];
    }
    return turned;
}

template <class T>
FieldView<T> Orientation::upright(const FieldView<T>& field, Buffer<std::byte>& copy) const {
    const Box box = upright(field.box);
    if (box.empty()) return {.first = field.first, .box = box, .fill = field.fill};
    const Point stored_strides{1, field.y_stride, field.z_stride};
    Point strides{};
    const T* first = field.first;
    for (int axis = 0; axis < 3; ++axis) {
        const Index stride = stored_strides[stored_[axis]];
        strides[axis] = reversed_[axis] ? -stride : stride;
        if (reversed_[axis]) first += (box.size(axis) - 1) * stride;
    }
    if (keeps_rows()) return {first, box, strides[1], strides[2], field.fill};

    copy.resize(box.points() * sizeof(T));
    T* const values = reinterpret_cast<T*>(copy.data());
    const Index width = box.size(0);
    const Index height = box.size(1);
    const auto copy_rows = [&](int, std::size_t begin, std::size_t end) {
        for (auto row = static_cast<Index>(begin); row < static_cast<Index>(end); ++row) {
            const T* const from = first + row % height * strides[1] + row / height * strides[2];
            for (Index x = 0; x < width; ++x) values[row * width + x] = from[x * strides[0]];
        }
    };
    parallel_parts(height * box.size(2), threads_for(box.points(), elementwise_grain), copy_rows);
    return {.first = values, .box = box, .fill = field.fill};
}

template FieldView<float> Orientation::upright(const FieldView<float>&, Buffer<std::byte>&) const;
template FieldView<double> Orientation::upright(const FieldView<double>&, Buffer<std::byte>&) const;

}  // namespace semigrid::insitu::detail
