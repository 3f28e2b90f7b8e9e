#pragma once

#include <semigrid/apps/cli/command.hpp>
#include <semigrid/io/pictures/figure.hpp>

namespace semigrid::app {

/// The options that fit a figure to a paper. The functions throw a UsageError at a bad one.
class FigureOptions {
public:
    /// `size_help` says what --size means in pixels.
    Options options(const std::string& size_help);

    /// The text of --size, unless it is a size on paper.
    std::optional<std::string> pixel_size() const { return is_on_paper() ? std::nullopt : size_; }
    bool is_on_paper() const;
    /// Whether any was given.
    bool given() const;

    /// As they were given, for a page to start from.
    std::optional<std::string> paper_size() const { return is_on_paper() ? size_ : std::nullopt; }
    std::optional<double> font_size() const { return font_size_; }
    std::optional<double> dots_per_inch() const { return dots_per_inch_; }

    /// `growth` is how many times its usual size the plot has in pixels; text grows with it. `dots_per_inch` is the
    /// default on paper.
    FigureStyle style(double growth, double dots_per_inch) const;

private:
    std::optional<std::string> size_;
    std::optional<double> dots_per_inch_;
    std::optional<double> font_size_;
    bool black_and_white_ = false;
    bool no_subtitle_ = false;
    bool no_colour_bar_ = false;
};

}  // namespace semigrid::app
