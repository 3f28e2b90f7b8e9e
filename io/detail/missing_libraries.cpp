// What a feature says in a build without its library.
#include <semigrid/io/fields/detail/dataset_store.hpp>
#include <semigrid/io/matrices/detail/binary/matlab_file.hpp>
#include <semigrid/io/matrices/visualization_file.hpp>
#include <semigrid/io/network/detail/profile_formats.hpp>
#include <semigrid/io/network/detail/topology_formats.hpp>
#include <semigrid/io/pictures/detail/encoders.hpp>

// NOLINTBEGIN(performance-unnecessary-value-param)
namespace semigrid {
namespace {

template <class Failure = LocalError>
[[noreturn]] void ask_for(const char* package, const std::string& user, const char* otherwise = "") {
    throw Failure(user + ": this needs a library that semigrid was built without: install " + package + " and rebuild" +
                  otherwise);
}

}  // namespace

#ifdef SEMIGRID_WITHOUT_HDF5
void write_visualization_file(const VisualizationMatrix&, OutputFile& file) {
    ask_for<Error>("libhdf5-openmpi-dev", file.path());
}

std::unique_ptr<VisualizationSource> open_visualization_file(const Communicator&, const std::string& path, Feedback) {
    ask_for<Error>("libhdf5-openmpi-dev", path);
}

insitu::detail::FieldFile insitu::detail::open_hdf5_field(const std::string& path, const FieldFormat&) {
    ask_for("libhdf5-openmpi-dev", path);
}

detail::ArrayMatrix detail::matlab_73_matrix(const InputFile& file, const std::string&) {
    ask_for("libhdf5-openmpi-dev", file.name());
}
#endif

#ifdef SEMIGRID_WITHOUT_MATIO
detail::ArrayMatrix detail::matlab_5_matrix(const InputFile& file, const std::string&) {
    ask_for("libmatio-dev", file.name());
}
#endif

#ifdef SEMIGRID_WITHOUT_NETCDF
std::unique_ptr<insitu::detail::DatasetStore> insitu::detail::open_netcdf_store(const std::string& path) {
    ask_for("libnetcdf-dev", path, ", or convert the file with `nccopy -k nc4`");
}
#endif

#ifdef SEMIGRID_WITHOUT_OTF2
detail::Recording detail::read_otf2(const Communicator&, const std::string& anchor, const RankLimit&) {
    ask_for<Error>("libotf2-trace-dev", anchor);
}
#endif

#ifdef SEMIGRID_WITHOUT_YAML
Topology detail::read_yaml_topology(const TextFile& file, const std::optional<std::string>&) {
    ask_for("libyaml-cpp-dev", file.name(), ", or give the output of `scontrol show topology`");
}
#endif

#ifdef SEMIGRID_WITHOUT_CAIRO
std::string detail::encode_png(const Figure&, double) { ask_for("libcairo2-dev", "PNG"); }
std::string detail::encode_pdf(const Figure&, double) { ask_for("libcairo2-dev", "PDF"); }
#endif

}  // namespace semigrid
// NOLINTEND(performance-unnecessary-value-param)
