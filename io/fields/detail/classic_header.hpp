#pragma once

#include <string>

namespace semigrid::insitu::detail {

/// netCDF trusts a classic file: it reads zeros beyond its end, and overruns a buffer at a name that is too long. So
/// this walks the header first, and throws a LocalError if it is damaged or promises more than the file has. Any other
/// kind of file passes.
void check_classic_netcdf(const std::string& path);

}  // namespace semigrid::insitu::detail
