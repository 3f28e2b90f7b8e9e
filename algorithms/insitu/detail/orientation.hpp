// Turns an array upright: its axes become x, y and z, x and y ascend, and z goes up. Blocks are cut afterwards, so a
// field gives the same picture whichever way it is stored.
#pragma once

#include <semigrid/primitives/model/buffer.hpp>
#include <semigrid/primitives/model/field/coordinates.hpp>

namespace semigrid::insitu::detail {

class Orientation {
public:
    /// Throws a LocalError unless the coordinates fit the domain.
    Orientation(const Point& domain, const Coordinates& coordinates);

    /// Of the upright field.
    const Point& domain() const { return domain_; }
    const Coordinates& coordinates() const { return coordinates_; }
    const std::array<bool, 3>& reversed() const { return reversed_; }

    bool turns_as(const Orientation& other) const { return stored_ == other.stored_ && reversed_ == other.reversed_; }

    Box upright(const Box& box) const;

    /// It refers to the same array if the rows along x lie there in order, and else to `copy`.
    template <class T>
    FieldView<T> upright(const FieldView<T>& field, Buffer<std::byte>& copy) const;

    bool keeps_rows() const { return stored_[0] == 0 && !reversed_[0]; }

private:
    std::array<int, 3> stored_{};  // the array's axis for each of x, y and z
    std::array<bool, 3> reversed_{};
    Point domain_{};
    Coordinates coordinates_;
};

}  // namespace semigrid::insitu::detail
