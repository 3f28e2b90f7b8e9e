// What a classic NetCDF file is told in a build without netCDF.
#include <semigrid/io/fields/detail/dataset_store.hpp>

namespace semigrid::insitu::detail {

std::unique_ptr<DatasetStore> open_netcdf_store(const std::string& path) {
    throw LocalError(path +
                     ": a classic NetCDF file needs netCDF: install it (libnetcdf-dev) and rebuild semigrid, or "
                     "convert the file with `nccopy -k nc4`");
}

}  // namespace semigrid::insitu::detail
