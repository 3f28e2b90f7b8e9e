#pragma once

#include <optional>
#include <string>

#include <semigrid/algorithms/visualization/rasterize.hpp>
#include <semigrid/algorithms/visualization/tally.hpp>
#include <semigrid/apps/commands/options/figure_options.hpp>
#include <semigrid/io/pictures/spy_figure.hpp>

namespace semigrid::app {

/// The size and look of a figure of `panels` matrices side by side. The functions throw a UsageError at a bad option.
class MatrixFigureOptions {
public:
    MatrixFigureOptions(int panels, int usual_pixels) : panels_(panels), usual_pixels_(usual_pixels) {}

    Options options();

    /// For each panel's RasterOptions.
    int pixels() const;
    SpyStyle style() const;

    bool given() const { return figure_.given(); }
    const FigureOptions& as_given() const { return figure_; }

private:
    int panels_;
    int usual_pixels_;
    FigureOptions figure_;
};

/// The options that say what a picture shows and how. The functions throw a UsageError at a bad one.
class PictureOptions {
public:
    Options options();

    /// All but the permutations and the groups, which are in files.
    RasterOptions raster_options() const;
    const std::optional<std::string>& groups() const { return groups_; }
    bool by_triangle() const { return colour_.has_value(); }
    /// Of --ranges; none without it.
    std::vector<double> bounds() const;
    Part part() const { return !triangle_ ? Part::whole : triangle_ == "lower" ? Part::lower : Part::upper; }
    const MatrixFigureOptions& figure() const { return figure_; }

    /// With no raster yet.
    Panel panel(const std::string& matrix) const;
    SpyStyle style() const;

private:
    using Text = std::optional<std::string>;

    Text title_, rows_, columns_, function_, scale_, colour_, bounds_, groups_, inside_, outside_, lines_, row_lines_,
        column_lines_, triangle_, limits_;
    Index every_ = 1;
    MatrixFigureOptions figure_{1, RasterOptions{}.pixels};
    std::optional<Index> mark_;
    std::optional<Index> grid_;
};

/// Throws a UsageError unless `path` names a picture.
void require_picture_name(const std::string& path, const std::string& option);

/// A file's name without its folders, or a spec as it is.
std::string short_name(const std::string& matrix);

}  // namespace semigrid::app
