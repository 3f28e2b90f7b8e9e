#pragma once

#include <algorithm>
#include <cmath>

#include <semigrid/primitives/model/types.hpp>

namespace semigrid::detail {

/// Foresees how many levels a sweep has left, from how their widths have grown. The levels are judged in windows, each
/// a quarter as long as all before it.
class LevelForecast {
public:
    explicit LevelForecast(double vertices = 0) : vertices_(vertices) {}

    /// Gives whether this level ends a window, and so renews the forecast.
    bool add_level(double width) {
        visited_ += width;
        const auto window = static_cast<double>(++levels_ - window_begin_);
        if (4 * window < static_cast<double>(window_begin_)) return false;

        const double mean_width = (visited_ - visited_before_window_) / window;
        const double middle = static_cast<double>(levels_) - window / 2;
        growth_ = std::max((mean_width - width_) / (middle - middle_), 0.0);
        window_begin_ = levels_;
        visited_before_window_ = visited_;
        width_ = mean_width;
        middle_ = middle;
        return true;
    }

    Index levels() const { return levels_; }
    double visited() const { return visited_; }

    /// Levels mostly widen to the middle of a sweep, and then narrow again as they grew.
    double levels_left() const {
        const double to_middle = levels_to_hold(vertices_ / 2 - visited_);
        return to_middle > 0 ? 2 * to_middle + static_cast<double>(levels_) : levels_to_hold(vertices_ - visited_);
    }

private:
    /// If the widths go on growing as they do, d more levels hold width · d + growth · d² / 2 vertices. This gives d.
    double levels_to_hold(double vertices) const {
        if (vertices <= 0) return 0;
        return 2 * vertices / (width_ + std::sqrt(width_ * width_ + 2 * growth_ * vertices));
    }

    double vertices_;
    Index levels_ = 0;
    double visited_ = 0;
    Index window_begin_ = 0;
    double visited_before_window_ = 0;
    // Of the last window:
    double width_ = 0;
    double middle_ = 0;
    double growth_ = 0;
};

}  // namespace semigrid::detail
