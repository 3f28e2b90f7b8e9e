#pragma once

#include <semigrid/algorithms/insitu/pipeline.hpp>
#include <semigrid/apps/cli/command.hpp>
#include <semigrid/io/fields/field_file.hpp>

namespace semigrid::app {

/// The flags of `insitu` that describe its input and its pipeline.
class InsituOptions {
public:
    Options options();

    insitu::FieldFormat format() const;
    insitu::Settings settings(const insitu::Point& domain) const;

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
};

}  // namespace semigrid::app
