// Where a picture puts the field's points. A place is a distance from the domain's first corner, in a unit that is the
// same along all axes, and is about the width of a cell.
#pragma once

#include <span>

#include <semigrid/algorithms/insitu/render/renderers.hpp>

namespace semigrid::insitu::detail {

class SpaceAxis {
public:
    SpaceAxis() = default;

    /// The places ascend from 0. `extent` is the last, unless an axis of one point is given a thickness.
    SpaceAxis(Coordinate coordinate, std::vector<double> places, double extent);

    std::span<const double> places() const { return places_; }
    double extent() const { return extent_; }
    double narrowest_cell() const { return narrowest_; }

    /// Where a point's cell ends, or the axis if it has none.
    double place_of(Index point) const { return point < std::ssize(places_) ? places_[point] : extent_; }

    /// 0 unless they are evenly spaced.
    double points_a_unit() const { return cells_.empty() ? per_unit_ : 0; }

    /// The point at a place, with a fraction.
    double point_at(double place) const {
        if (cells_.empty()) return place * per_unit_;
        const auto last = static_cast<double>(cells_.size() - 1);
        Index cell = cells_[static_cast<std::size_t>(std::clamp(place * per_unit_, 0.0, last))];
        while (cell + 2 < std::ssize(places_) && place >= places_[cell + 1]) ++cell;
        return static_cast<double>(cell) + (place - places_[cell]) / (places_[cell + 1] - places_[cell]);
    }

    /// What its ticks read: positions, or else the numbers of the points.
    const Coordinate& coordinate() const { return coordinate_; }
    bool counts_points() const { return coordinate_.positions.empty(); }
    double first() const { return counts_points() ? 0 : coordinate_.positions.front(); }
    double last() const { return counts_points() ? std::ssize(places_) - 1.0 : coordinate_.positions.back(); }
    bool is_logarithmic() const;
    std::string title() const;

    /// From 0 at the first point to 1 at the last, and back.
    double share_of(double reading) const;
    double reading_at(double share) const;

private:
    Coordinate coordinate_;
    std::vector<double> places_;
    double extent_ = 0;
    double narrowest_ = 1;
    double per_unit_ = 0;       // points if they are evenly spaced, and else elements of cells_
    std::vector<Index> cells_;  // at evenly spaced places, so that a search starts near its end
};

struct Space {
    /// The axis that a slice looks along, and its point there.
    struct Section {
        int axis;
        Index point;
    };

    Space() = default;

    /// Throws if the style's spacing or exaggeration is unusable.
    Space(const Coordinates& coordinates, const Box& domain, const FrameStyle& style, std::optional<Section> section);

    Vector extent() const { return {axes[0].extent(), axes[1].extent(), axes[2].extent()}; }
    Vector place_of(const Point& p) const {
        return {axes[0].place_of(p[0]), axes[1].place_of(p[1]), axes[2].place_of(p[2])};
    }

    std::array<SpaceAxis, 3> axes;
    std::vector<std::string> notes;  ///< how it differs from a true model
};

}  // namespace semigrid::insitu::detail
