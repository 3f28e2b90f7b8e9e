#include <semigrid/algorithms/insitu/detail/pencils.hpp>

#include <numeric>
#include <type_traits>
#include <vector>

#include <semigrid/semirings/monoids.hpp>

namespace semigrid::insitu::detail {
namespace {

template <int N>
using Constant = std::integral_constant<int, N>;

/// Calls step(rows, first value, x, y) for each column of each group of rows, and begin_plane(z) before each plane. The
/// coordinates start at 0. A `group` of rows keeps the running results in registers, but one row streams best.
template <int group, class T, class Step, class BeginPlane>
void sweep(const FieldView<T>& pencil, Step step, BeginPlane begin_plane) {
    constexpr int line = 64 / sizeof(T);
    const Index width = pencil.box.size(0);
    const Index height = pencil.box.size(1);
    const Index y_stride = pencil.y_stride;
    const auto sweep_rows = [&](auto rows, const T* row, Index y, const T* ahead) {
        Index x = 0;
        for (; x + line <= width; x += line) {
            // Planes lie far apart, and the processor would find each one only after it had begun.
            for (int r = 0; r < rows; ++r) __builtin_prefetch(ahead + r * y_stride + x);
#pragma omp simd
            for (int lane = 0; lane < line; ++lane) step(rows, row, x + lane, y);
        }
        for (; x < width; ++x) step(rows, row, x, y);
    };
    for (Index z = 0; z < pencil.box.size(2); ++z) {
        begin_plane(z);
        const T* const plane = pencil.first + z * pencil.z_stride;
        const auto ahead = [&](Index y) {
            if (y < height) return plane + y * y_stride;
            // After the last plane, the next pencil in y is the likeliest.
            return z + 1 < pencil.box.size(2) ? plane + pencil.z_stride + (y - height) * y_stride
                                              : pencil.first + y * y_stride;
        };
        Index y = 0;
        for (; y + group <= height; y += group)
            sweep_rows(Constant<group>{}, plane + y * y_stride, y, ahead(y + 2 * group));
        for (; y < height; ++y) sweep_rows(Constant<1>{}, plane + y * y_stride, y, ahead(y + 2 * group));
    }
}

/// A value for each x of a pencil.
template <class V>
class Columns {
public:
    explicit Columns(const Box& pencil, V value = 0) : begin_(pencil.begin[0]), lines_(pencil.size(0) / per_line + 1) {
        std::fill_n(data(), pencil.size(0), value);
    }
    V* data() { return lines_[0].values.data(); }
    std::span<V> of(const Box& block) { return {data() + (block.begin[0] - begin_), data() + (block.end[0] - begin_)}; }

    /// Halves a block's columns until one is left, which vectorizes and still has a fixed order.
    template <class M>
    V fold(const Box& block) {
        std::span<V> left = of(block);
        for (; left.size() > 1; left = left.first((left.size() + 1) / 2)) {
            for (std::size_t k = 0, upper = (left.size() + 1) / 2; upper < left.size(); ++k, ++upper)
                left[k] = M::add(left[k], left[upper]);
        }
        return left[0];
    }

private:
    static constexpr int per_line = 64 / sizeof(V);
    struct alignas(64) Line {
        std::array<V, per_line> values;
    };

    Index begin_;
    std::vector<Line> lines_;
};

double share(Index position, Index count) { return count > 1 ? 1.0 * position / static_cast<double>(count - 1) : 0; }

/// The least and the greatest value at each x of a pencil.
template <bool checks_values, class T>
class ColumnRanges {
public:
    explicit ColumnRanges(const Box& pencil) : lows_(pencil, infinity), highs_(pencil, -infinity) {}

    /// `part` has the pencil's whole length.
    void add(const FieldView<T>& part) {
        const auto step = [view = part, low = lows_.data(), high = highs_.data()](auto rows, const T* row, Index x,
                                                                                  Index) {
            T least = low[x];
            T most = high[x];
            for (int r = 0; r < rows; ++r) {
                const T raw = row[r * view.y_stride + x];
                const T value = !checks_values || view.is_valid(raw) ? raw : std::numeric_limits<T>::quiet_NaN();
                least = least > value ? value : least;
                most = most < value ? value : most;
            }
            low[x] = least;
            high[x] = most;
        };
        sweep<1>(part, step, [](Index) {});
    }

    /// With margins blocks share columns, so these may not be folded in place.
    Range of(const Box& block) {
        const T* const low = lows_.of(block).data();
        const T* const high = highs_.of(block).data();
        const Index width = block.size(0);
        T least = infinity;
        T most = -infinity;
#pragma omp simd reduction(min : least) reduction(max : most)
        for (Index x = 0; x < width; ++x) {
            least = std::min(least, low[x]);
            most = std::max(most, high[x]);
        }
        return {least, most};
    }

private:
    static constexpr T infinity = std::numeric_limits<T>::infinity();

    Columns<T> lows_;
    Columns<T> highs_;
};

template <bool checks_values, class T>
void ranges_of(const FieldView<T>& pencil, std::span<const Box> blocks, Range* ranges) {
    ColumnRanges<checks_values, T> columns(pencil.box);
    columns.add(pencil);
    for (const Box& block : blocks) *ranges++ = columns.of(block);
}

template <bool checks_values, class T>
void nested_ranges_of(const FieldView<T>& pencil, std::span<const Box> blocks, NestedRanges* ranges) {
    const Box& outer = pencil.box;
    Box swept = blocks.front();
    swept.begin[0] = outer.begin[0];
    swept.end[0] = outer.end[0];
    ColumnRanges<checks_values, T> columns(outer);
    columns.add(pencil.part(swept));
    for (std::size_t k = 0; k < blocks.size(); ++k) ranges[k].own = columns.of(blocks[k]);

    for (const int axis : {1, 2}) {
        Box before = swept;
        before.begin[axis] = outer.begin[axis];
        before.end[axis] = swept.begin[axis];
        Box after = swept;
        after.begin[axis] = swept.end[axis];
        after.end[axis] = outer.end[axis];
        for (const Box& layer : {before, after}) {
            if (!layer.empty()) columns.add(pencil.part(layer));
        }
        swept.begin[axis] = outer.begin[axis];
        swept.end[axis] = outer.end[axis];
    }
    for (std::size_t k = 0; k < blocks.size(); ++k)
        ranges[k].with_margin = columns.of(blocks[k].grown(1, 1).overlap(outer));
}

template <bool checks_values, class T>
void variances_of(const FieldView<T>& pencil, std::span<const Box> blocks, double* scores) {
    // Deviations are from a value of the block, so that a large mean does not cancel the variance away.
    Columns<double> shifts(pencil.box);
    Columns<T> neutrals(pencil.box);
    Columns<double> sums(pencil.box);
    Columns<double> squares(pencil.box);
    Columns<T> counts(pencil.box);
    for (const Box& block : blocks) {
        const T first = *pencil.at(block.begin);
        std::ranges::fill(shifts.of(block),
                          pencil.is_valid(first) ? first : static_cast<T>(Pencils<T>::mean(pencil.part(block))));
        std::ranges::copy(shifts.of(block), neutrals.of(block).begin());
    }
    const auto step = [view = pencil, shift = shifts.data(), neutral = neutrals.data(), sum = sums.data(),
                       square = squares.data(), count = counts.data()](auto rows, const T* row, Index x, Index) {
        double deviations = sum[x];
        double their_squares = square[x];
        T valid = count[x];
        const T instead = neutral[x];
        const double from = shift[x];
        for (int r = 0; r < rows; ++r) {
            const T value = row[r * view.y_stride + x];
            const bool counted = !checks_values || view.is_valid(value);
            const double deviation = (counted ? value : instead) - from;
            deviations += deviation;
            their_squares += deviation * deviation;
            valid += counted ? T{1} : T{0};
        }
        sum[x] = deviations;
        square[x] = their_squares;
        if (checks_values) count[x] = valid;
    };
    sweep<4>(pencil, step, [](Index) {});
    for (const Box& block : blocks) {
        const double count = checks_values ? counts.template fold<Plus>(block) : 1.0 * block.points();
        const double offset = sums.fold<Plus>(block) / count;
        *scores++ = count > 0 ? std::max(squares.fold<Plus>(block) / count - offset * offset, 0.0) : 0;
    }
}

template <bool checks_values, class T>
void interpolation_errors_of(const FieldView<T>& pencil, std::span<const Box> blocks, double* scores) {
    // The interpolation along the four edges in x, at low and high y and z.
    std::array<Columns<double>, 4> edges{Columns<double>(pencil.box), Columns<double>(pencil.box),
                                         Columns<double>(pencil.box), Columns<double>(pencil.box)};
    for (const Box& block : blocks) {
        std::array<double, 8> corners{};
        for (int k = 0; k < 8; ++k) {
            const auto side = [&](int axis) { return (k >> axis & 1) != 0 ? block.end[axis] - 1 : block.begin[axis]; };
            corners[k] = *pencil.at({side(0), side(1), side(2)});
        }
        const auto missing = [&](double corner) { return !pencil.is_valid(static_cast<T>(corner)); };
        if (std::ranges::any_of(corners, missing))
            std::ranges::replace_if(corners, missing, Pencils<T>::mean(pencil.part(block)));
        for (int k = 0; k < 4; ++k) {
            const std::span<double> edge = edges[k].of(block);
            const double slope = (corners[2 * k + 1] - corners[2 * k]) * share(1, block.size(0));
            for (int x = 0; x < static_cast<int>(edge.size()); ++x) edge[x] = corners[2 * k] + slope * x;
        }
    }
    Columns<double> starts(pencil.box);
    Columns<double> slopes(pencil.box);
    Columns<double> squares(pencil.box);
    Columns<T> counts(pencil.box);
    const auto begin_plane = [&, start = starts.data(), slope = slopes.data()](Index z) {
        const double up = share(z, pencil.box.size(2));
        const double across = share(1, pencil.box.size(1));
        const std::array edge{edges[0].data(), edges[1].data(), edges[2].data(), edges[3].data()};
        const Index width = pencil.box.size(0);
#pragma omp simd
        for (Index x = 0; x < width; ++x) {
            start[x] = edge[0][x] + (edge[2][x] - edge[0][x]) * up;
            slope[x] = (edge[1][x] + (edge[3][x] - edge[1][x]) * up - start[x]) * across;
        }
    };
    const auto step = [view = pencil, start = starts.data(), slope = slopes.data(), square = squares.data(),
                       count = counts.data()](auto rows, const T* row, Index x, Index y) {
        const double rise = slope[x];
        double expected = start[x] + rise * static_cast<double>(y);
        double errors = square[x];
        T valid = count[x];
        for (int r = 0; r < rows; ++r) {
            const T value = row[r * view.y_stride + x];
            const bool counted = !checks_values || view.is_valid(value);
            const double error = value - expected;
            errors += counted ? error * error : 0.0;
            valid += counted ? T{1} : T{0};
            expected += rise;
        }
        square[x] = errors;
        if (checks_values) count[x] = valid;
    };
    sweep<4>(pencil, step, begin_plane);
    for (const Box& block : blocks) {
        const double count = checks_values ? counts.template fold<Plus>(block) : 1.0 * block.points();
        *scores++ = squares.fold<Plus>(block) / std::max(count, 1.0);
    }
}

bool is_finite(double score) { return std::isfinite(score); }
bool is_finite(const Range& range) { return std::isfinite(range.high - range.low); }
bool is_finite(const NestedRanges& ranges) { return is_finite(ranges.own) && is_finite(ranges.with_margin); }

/// Checking each value takes as long as scoring it. Without a fill value, a bad one shows in the results.
template <class T, class Result, class Kernel>
void check_if_needed(const FieldView<T>& pencil, std::span<const Box> blocks, Result* results, Kernel unchecked,
                     Kernel checked) {
    if (std::isnan(pencil.fill)) {
        unchecked(pencil, blocks, results);
        if (std::all_of(results, results + blocks.size(), [](const Result& result) { return is_finite(result); }))
            return;
    }
    checked(pencil, blocks, results);
}

}  // namespace

template <class T>
double Pencils<T>::mean(const FieldView<T>& block) {
    double sum = 0;
    Index count = 0;
    block.for_each_row([&](const T* row, const Point&) {
        for (const T value : std::span(row, block.box.size(0))) {
            if (!block.is_valid(value)) continue;
            sum += value;
            ++count;
        }
    });
    return sum / static_cast<double>(count);
}

template <class T>
void Pencils<T>::ranges(const FieldView<T>& pencil, std::span<const Box> blocks, Range* ranges) {
    check_if_needed(pencil, blocks, ranges, ranges_of<false, T>, ranges_of<true, T>);
}

template <class T>
void Pencils<T>::nested_ranges(const FieldView<T>& pencil, std::span<const Box> blocks, NestedRanges* ranges) {
    check_if_needed(pencil, blocks, ranges, nested_ranges_of<false, T>, nested_ranges_of<true, T>);
}

template <class T>
void Pencils<T>::variances(const FieldView<T>& pencil, std::span<const Box> blocks, double* scores) {
    check_if_needed(pencil, blocks, scores, variances_of<false, T>, variances_of<true, T>);
}

template <class T>
void Pencils<T>::interpolation_errors(const FieldView<T>& pencil, std::span<const Box> blocks, double* scores) {
    check_if_needed(pencil, blocks, scores, interpolation_errors_of<false, T>, interpolation_errors_of<true, T>);
}

template struct Pencils<float>;
template struct Pencils<double>;

}  // namespace semigrid::insitu::detail
