#pragma once

#include <semigrid/algorithms/insitu/render/detail/space.hpp>

namespace semigrid::insitu::detail {

/// Whether the point nearest to a place is missing.
inline bool lies_in_gap(const BlockGaps& gaps, const Space& space, const Vector& place) {
    Point nearest{};
    for (int k = 0; k < 3; ++k) {
        const auto point = static_cast<Index>(std::floor(space.axes[k].point_at(place[k]) + 0.5));
        nearest[k] = std::clamp(point, gaps.points.begin[k], gaps.points.end[k] - 1);
    }
    return gaps.is_missing(nearest);
}

/// Trilinear interpolation among the places of a block's lattice. It is NaN where the nearest point is missing, so a
/// missing point takes up as much room as any other. It refers to its arguments.
class Sampler {
public:
    Sampler(const Block& block, const BlockGaps* gaps, const Space& space)
        : values_((gaps != nullptr ? gaps->filled : block).values.data()),
          gaps_(gaps),
          space_(space),
          reduced_(block.is_reduced()),
          is_even_(!reduced_) {
        for (int k = 0, stride = 1; k < 3; ++k) {
            const std::vector<Index>& at = block.axes[k];
            const int size = static_cast<int>(at.size());
            Axis& axis =
                axes_[k] = {static_cast<double>(at[0]), size - 1.0, stride, space.axes[k].points_a_unit(), {}, {}};
            is_even_ &= axis.points_a_unit > 0;
            for (int site = 0; reduced_ && site < 2; ++site) {
                axis.corners[site] = space.axes[k].place_of(at[std::min(site, size - 1)]);
                if (site + 1 < size)
                    axis.per_width[site] = 1 / (space.axes[k].place_of(at[site + 1]) - axis.corners[site]);
            }
            stride *= size;
        }
    }

    double operator()(const Vector& place) const {
        if (is_even_) return at_sites([&](int k) { return place[k] * axes_[k].points_a_unit - axes_[k].begin; });
        if (!reduced_) return at_sites([&](int k) { return space_.axes[k].point_at(place[k]) - axes_[k].begin; });
        if (gaps_ != nullptr && lies_in_gap(*gaps_, space_, place)) return std::numeric_limits<double>::quiet_NaN();
        return at_sites([&](int k) { return axes_[k].reduced_site(place[k]); });
    }

private:
    /// site_along(axis) gives the position in the lattice, with a fraction.
    template <class SiteAlong>
    double at_sites(SiteAlong site_along) const {
        const double* corner = values_;
        Vector share{};
        std::array<int, 3> step{};
        for (int k = 0; k < 3; ++k) {
            const Axis& axis = axes_[k];
            const double site = std::min(std::max(site_along(k), 0.0), axis.last);
            const int cell = static_cast<int>(site);
            share[k] = site - cell;
            step[k] = share[k] > 0 ? axis.stride : 0;  // so a point on a face needs nothing beyond it
            corner += cell * axis.stride;
        }
        const auto along_x = [&](const double* p) { return p[0] + share[0] * (p[step[0]] - p[0]); };
        const auto along_y = [&](const double* p) {
            return along_x(p) + share[1] * (along_x(p + step[1]) - along_x(p));
        };
        const double value = along_y(corner) + share[2] * (along_y(corner + step[2]) - along_y(corner));
        return std::isnan(value) ? from_valid_corners(corner, share, step) : value;
    }

    struct Axis {
        double begin;
        double last;
        int stride;
        double points_a_unit;
        std::array<double, 2> corners;  // the places where the two cells of a reduced block begin
        std::array<double, 2> per_width;

        double reduced_site(double place) const {
            const int cell = place < corners[1] ? 0 : 1;
            return cell + (place - corners[cell]) * per_width[cell];
        }
    };

    [[gnu::noinline]] static double from_valid_corners(const double* first, Vector share, std::array<int, 3> step) {
        const double* nearest = first;
        for (int k = 0; k < 3; ++k) nearest += share[k] >= 0.5 ? step[k] : 0;
        if (std::isnan(*nearest)) return *nearest;
        double deviations = 0;
        double weights = 0;
        for (int corner = 0; corner < 8; ++corner) {
            const double* value = first;
            double weight = 1;
            for (int k = 0; k < 3; ++k) {
                const bool upper = (corner >> k & 1) != 0;
                value += upper ? step[k] : 0;
                weight *= upper ? share[k] : 1 - share[k];
            }
            if (std::isnan(*value)) continue;
            deviations += weight * (*value - *nearest);
            weights += weight;
        }
        return *nearest + deviations / weights;
    }

    const double* values_;
    const BlockGaps* gaps_;
    const Space& space_;
    bool reduced_;
    bool is_even_;  // whole, and evenly spaced
    std::array<Axis, 3> axes_{};
};

}  // namespace semigrid::insitu::detail
