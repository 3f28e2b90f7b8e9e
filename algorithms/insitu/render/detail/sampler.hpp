#pragma once

#include <semigrid/primitives/model/renderer.hpp>

namespace semigrid::insitu::detail {

/// Trilinear interpolation in a block's lattice. NaN in a cell with a missing corner. It refers to the block.
class Sampler {
public:
    explicit Sampler(const Block& block) : values_(block.values.data()), reduced_(block.is_reduced()) {
        for (int k = 0, stride = 1; k < 3; ++k) {
            const std::vector<Index>& at = block.axes[k];
            const int size = static_cast<int>(at.size());
            const auto first_width = static_cast<double>(size > 1 ? at[1] - at[0] : 1);
            axes_[k] = {static_cast<double>(at[0]), first_width, 1 / first_width, size - 1.0, stride};
            stride *= size;
        }
    }

    double operator()(const Vector& point) const {
        const double* corner = values_;
        Vector share{};
        std::array<int, 3> step{};
        for (int k = 0; k < 3; ++k) {
            const Axis& axis = axes_[k];
            double place = point[k] - axis.begin;
            if (reduced_)
                place = place < axis.first_width ? place * axis.per_first_width : place - axis.first_width + 1;
            place = std::min(std::max(place, 0.0), axis.last);
            const int cell = static_cast<int>(place);
            share[k] = place - cell;
            step[k] = share[k] > 0 ? axis.stride : 0;  // so a point on a face needs nothing beyond it
            corner += cell * axis.stride;
        }
        const auto along_x = [&](const double* p) { return p[0] + share[0] * (p[step[0]] - p[0]); };
        const auto along_y = [&](const double* p) {
            return along_x(p) + share[1] * (along_x(p + step[1]) - along_x(p));
        };
        return along_y(corner) + share[2] * (along_y(corner + step[2]) - along_y(corner));
    }

private:
    struct Axis {
        double begin;
        double first_width;  // all other cells are 1 wide
        double per_first_width;
        double last;
        int stride;
    };

    const double* values_;
    bool reduced_;
    std::array<Axis, 3> axes_{};
};

}  // namespace semigrid::insitu::detail
