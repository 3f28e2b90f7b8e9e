#pragma once

#include <semigrid/algorithms/insitu/render/renderers.hpp>
#include <semigrid/apps/commands/options/figure_options.hpp>
#include <semigrid/io/fields/step_files.hpp>

namespace semigrid::app {

/// The flags of `insitu` that describe its pictures. The functions throw a UsageError at a bad one.
class FrameOptions {
public:
    Options options();

    bool draws() const { return render_ != "none"; }
    const std::optional<std::string>& colour_by() const { return colour_by_; }

    /// Whether --spacing stands in for the file's coordinates.
    bool has_spacing() const { return spacing_.has_value(); }

    /// With no labels yet.
    insitu::FrameFiles files() const;

    /// About how much memory each of `ranks` ranks takes to draw a frame.
    double bytes_on_each_of(int ranks, const insitu::Box& domain) const;

    /// `domain` is the upright one. Without a folder, frames are rendered and dropped.
    std::unique_ptr<insitu::Renderer> renderer(const insitu::Box& domain, const std::optional<std::string>& folder,
                                               const insitu::FrameFiles& files) const;

private:
    using Text = std::optional<std::string>;

    std::array<int, 2> pixel_size() const;
    insitu::FrameStyle style(const FigureStyle& figure) const;
    insitu::SectionPlane plane(int usual_axis) const;
    std::string kind_for(const insitu::Box& domain) const;
    void check_kind(const std::string& kind) const;

    Text render_, iso_, colour_by_, slice_, opaque_, palette_, limits_, scale_, spacing_, title_;
    std::optional<double> density_;
    std::optional<double> exaggeration_;
    std::string view_ = "30,25";
    std::string format_ = "png";
    bool vtk_ = false;
    FigureOptions figure_;
};

}  // namespace semigrid::app
