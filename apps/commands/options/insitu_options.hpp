#pragma once

#include <semigrid/algorithms/insitu/pipeline.hpp>
#include <semigrid/apps/cli/command.hpp>
#include <semigrid/io/fields/field_file.hpp>

namespace semigrid::app {

/// The flags of `insitu` that describe its input, its pipeline and its pictures.
class InsituOptions {
public:
    Options options();

    bool draws() const { return render_ != "none"; }
    insitu::FieldFormat format() const;
    insitu::Settings settings(const insitu::Point& domain) const;

    /// Without a folder, frames are rendered and dropped.
    std::unique_ptr<insitu::Renderer> renderer(const insitu::FieldSeries& series,
                                               const std::optional<std::string>& folder) const;

private:
    insitu::FieldFormat format_;
    std::optional<std::string> dims_;
    std::optional<std::string> time_axis_;
    std::optional<std::string> block_;
    std::string metric_ = "var";
    Index bins_ = 256;
    std::optional<std::string> range_;
    std::optional<double> percent_;
    std::optional<double> target_;
    std::optional<std::string> controller_;
    std::string strategy_ = "balanced";
    Index seed_ = 1;
    std::optional<std::string> render_;
    std::optional<double> iso_;
    std::optional<std::string> slice_;
    std::optional<std::string> opaque_;
    std::optional<double> density_;
    std::string size_ = "900x700";
    std::string view_ = "30,25";
    std::string spacing_ = "1,1,1";
    bool vtk_ = false;
};

}  // namespace semigrid::app
