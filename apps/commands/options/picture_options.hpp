#pragma once

#include <optional>
#include <string>

#include <semigrid/algorithms/visualization/rasterize.hpp>
#include <semigrid/apps/cli/command.hpp>
#include <semigrid/io/pictures/spy_figure.hpp>

namespace semigrid::app {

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
    std::optional<Index> size() const { return size_; }

    /// With no raster yet.
    Panel panel(const std::string& matrix) const;
    Scale scale() const {
        return scale_ == "log" ? Scale::logarithmic : scale_ == "linear" ? Scale::linear : Scale::automatic;
    }

private:
    using Text = std::optional<std::string>;

    Text title_, rows_, columns_, function_, scale_, colour_, bounds_, groups_, inside_, outside_, lines_, row_lines_,
        column_lines_;
    Index every_ = 1;
    std::optional<Index> size_;
    std::optional<Index> mark_;
    std::optional<Index> grid_;
};

/// Throws a UsageError unless `path` names a picture.
void require_picture_name(const std::string& path, const std::string& option);

/// A file's name without its folders, or a spec as it is.
std::string short_name(const std::string& matrix);

}  // namespace semigrid::app
