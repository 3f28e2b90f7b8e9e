#include <semigrid/algorithms/insitu/detail/gaps.hpp>

#include <semigrid/algorithms/insitu/detail/pencils.hpp>

namespace semigrid::insitu::detail {
namespace {

template <class T>
Index count_valid(const FieldView<T>& part) {
    Index valid = 0;
    part.for_each_row([&valid, view = part, width = part.box.size(0)](const T* row, const Point&) {
        int in_row = 0;
#pragma omp simd reduction(+ : in_row)
        for (Index x = 0; x < width; ++x) in_row += int{view.is_valid(row[x])};
        valid += in_row;
    });
    return valid;
}

/// Along the edges and diagonals from a corner. Its own level comes first, since a field changes most along the
/// vertical. NaN if there is none.
template <class T>
double nearest_valid_inward(const FieldView<T>& part, const Point& corner) {
    const Box& box = part.box;
    const Index steps = std::max({box.size(0), box.size(1), box.size(2)});
    const auto inward = [&](int moving_axes, Index step) {
        Point at = corner;
        for (int axis = 0; axis < 3; ++axis) {
            if ((moving_axes >> axis & 1) != 0) at[axis] += corner[axis] == box.begin[axis] ? step : -step;
            at[axis] = std::clamp(at[axis], box.begin[axis], box.end[axis] - 1);
        }
        return *part.at(at);
    };
    for (const int along_z : {0, 4}) {
        for (Index step = 1; step < steps; ++step) {
            for (int along_xy = 0; along_xy < 4; ++along_xy) {
                if (const T value = inward(along_z | along_xy, step); part.is_valid(value)) return value;
            }
        }
    }
    return std::numeric_limits<double>::quiet_NaN();
}

}  // namespace

template <class T>
void fill_corners(const FieldView<T>& field, const Box& domain, Block& block) {
    const FieldView<T> part = field.part(with_next_layer(block.box, domain));
    const Box lattice{{}, {std::ssize(block.axes[0]), std::ssize(block.axes[1]), std::ssize(block.axes[2])}};
    std::optional<double> mean;
    for (Index k = 0; k < lattice.points(); ++k) {
        double& value = block.values[k];
        if (!std::isnan(value)) continue;
        const Point site = lattice.point(k);
        value = nearest_valid_inward(part, {block.axes[0][site[0]], block.axes[1][site[1]], block.axes[2][site[2]]});
        if (!std::isnan(value)) continue;
        if (!mean) mean = static_cast<T>(Pencils<T>::mean(part));
        value = *mean;
    }
}

template <class T>
bool find_gaps(const FieldView<T>& field, const Box& domain, const Block& block, BlockGaps& gaps) {
    const FieldView<T> part = field.part(with_next_layer(block.box, domain));
    const Index valid = count_valid(part);
    if (valid == 0 || valid == part.box.points()) return false;
    gaps.points = part.box;
    gaps.bits.assign((part.box.points() + 63) / 64, 0);
    part.for_each_row([&, number = Index{0}](const T* row, const Point&) mutable {
        for (Index x = 0; x < part.box.size(0); ++x, ++number)
            gaps.bits[number / 64] |= std::uint64_t{!part.is_valid(row[x])} << number % 64;
    });
    gaps.filled = block;
    fill_corners(field, domain, gaps.filled);
    return true;
}

template void fill_corners(const FieldView<float>&, const Box&, Block&);
template void fill_corners(const FieldView<double>&, const Box&, Block&);
template bool find_gaps(const FieldView<float>&, const Box&, const Block&, BlockGaps&);
template bool find_gaps(const FieldView<double>&, const Box&, const Block&, BlockGaps&);

}  // namespace semigrid::insitu::detail
