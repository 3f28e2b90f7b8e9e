// Missing values and packing, by the CF conventions and NetCDF's attribute conventions.
#pragma once

#include <semigrid/io/fields/detail/dataset_store.hpp>

namespace semigrid::insitu::detail {

/// Nothing for a byte, of which no value can be spared.
std::optional<double> netcdf_default_fill(const NumberType& type);

Encoding encoding_of(Dataset dataset, const std::string& what, std::vector<std::string>& warnings);

}  // namespace semigrid::insitu::detail
