// A dataset by the CF conventions: its axes and positions (chapters 4 and 5), its missing values and its packing.
#pragma once

#include <semigrid/io/fields/detail/dataset_store.hpp>

namespace semigrid::insitu::detail {

/// Numbers of a dataset's dimensions. Any other has one point.
struct FieldAxes {
    std::vector<std::size_t> space;  // two or three, fastest first
    std::optional<std::size_t> time;
};

/// The datasets that describe this one: its auxiliary coordinates, and the bounds of its cells.
std::vector<Dataset> companions_of(const DatasetStore& store, const Dataset& dataset);

/// Sets the field's domain, steps, coordinates and times. Throws unless the dataset has 2 or 3 axes beside time; `what`
/// begins the message.
FieldAxes read_axes(const DatasetStore& store, const Dataset& dataset, const FieldFormat& format,
                    const std::string& what, FieldFile& field);

/// Nothing for a byte, of which no value can be spared.
std::optional<double> netcdf_default_fill(const NumberType& type);

Encoding encoding_of(Dataset dataset, const std::string& what, std::vector<std::string>& warnings);

}  // namespace semigrid::insitu::detail
