// What the HDF5 functions say in a build without HDF5.
#include <semigrid/io/fields/detail/formats.hpp>
#include <semigrid/io/matrices/detail/matlab_file.hpp>
#include <semigrid/io/matrices/visualization_file.hpp>

namespace semigrid {
namespace {

std::string needs_hdf5(const std::string& path) {
    return path + ": this needs HDF5: install it (libhdf5-openmpi-dev) and rebuild semigrid";
}

}  // namespace

void write_visualization_file(const VisualizationMatrix& /*b*/, OutputFile& file) {
    throw Error(needs_hdf5(file.path()));
}

std::unique_ptr<insitu::detail::FieldFile> insitu::detail::open_hdf5_field(const std::string& path,
                                                                           const FieldFormat& /*format*/) {
    throw LocalError(needs_hdf5(path));
}

detail::ArrayMatrix detail::matlab_73_matrix(const InputFile& file, std::string& /*variable*/) {
    throw LocalError(needs_hdf5(file.name()));
}

// NOLINTBEGIN(performance-unnecessary-value-param)
std::unique_ptr<VisualizationSource> open_visualization_file(const Communicator& /*comm*/, const std::string& path,
                                                             Feedback /*feedback*/) {
    throw Error(needs_hdf5(path));
}

// NOLINTEND(performance-unnecessary-value-param)

}  // namespace semigrid
