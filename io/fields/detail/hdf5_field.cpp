// Plain HDF5, whose dimension scales stand for NetCDF's coordinate variables.
#include <fmt/format.h>

#include <semigrid/io/detail/hdf5.hpp>
#include <semigrid/io/fields/detail/cf_conventions.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid::insitu::detail {
namespace {

using semigrid::detail::hdf5::Calls;
using semigrid::detail::hdf5::Handle;

std::optional<NumberType> hdf5_number_type(hid_t type) {
    const auto bytes = static_cast<int>(H5Tget_size(type));
    if (H5Tget_class(type) == H5T_FLOAT) return {{NumberType::real, bytes}};
    if (H5Tget_class(type) != H5T_INTEGER) return std::nullopt;
    return {{H5Tget_sign(type) == H5T_SGN_NONE ? NumberType::unsigned_integer : NumberType::signed_integer, bytes}};
}

class Hdf5Store : public DatasetStore {
public:
    explicit Hdf5Store(const std::string& path)
        : path_(path),
          h5_(path + ": the HDF5 file cannot be read"),
          file_(h5_.own(H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT))) {}

    bool is_netcdf() const { return H5Aexists(file_, "_NCProperties") > 0 || H5Aexists(file_, "_nc3_strict") > 0; }

    std::vector<std::string> paths() const override {
        std::vector<std::string> names;
        const auto note = [](hid_t, const char* name, const H5L_info_t* link, void* list) -> herr_t {
            if (link->type == H5L_TYPE_HARD) static_cast<std::vector<std::string>*>(list)->emplace_back(name);
            return 0;
        };
        h5_.check(H5Lvisit(file_, H5_INDEX_NAME, H5_ITER_INC, note, &names));
        return names;
    }

    std::optional<Dataset> find(const std::string& path) const override {
        const Handle handle(H5Dopen2(file_, path.c_str(), H5P_DEFAULT));
        const std::optional<NumberType> type =
            handle < 0 ? std::nullopt : hdf5_number_type(Handle(H5Dget_type(handle)));
        if (!type || h5_.text_attribute(handle, "NAME").value_or("").starts_with("This is a netCDF dimension but not"))
            return std::nullopt;
        Dataset dataset{.path = path,
                        .type = *type,
                        .dimensions = dimensions_of(handle),
                        .default_fill = default_fill_of(handle, *type)};
        for (const char* name : cf_attributes) dataset.attributes[name] = attribute_of(handle, name);
        return dataset;
    }

    void read(const std::string& path, const Slab& slab, Reals values) const override {
        const hid_t type = std::holds_alternative<float*>(values) ? H5T_NATIVE_FLOAT : H5T_NATIVE_DOUBLE;
        std::visit([&](void* to) { read_as(type, path, slab, to); }, values);
    }

private:
    std::vector<Dataset::Dimension> dimensions_of(hid_t dataset) const {
        const Handle space = h5_.own(H5Dget_space(dataset));
        std::array<hsize_t, H5S_MAX_RANK> sizes{};
        std::array<hsize_t, H5S_MAX_RANK> most{};
        const int rank = h5_.check(H5Sget_simple_extent_dims(space, sizes.data(), most.data()));
        std::vector<Dataset::Dimension> dimensions;
        for (const std::string& scale : scales_of(dataset, rank)) {
            const std::size_t k = dimensions.size();
            dimensions.push_back({static_cast<Index>(std::min<hsize_t>(sizes[k], hsize_t{1} << 62)),
                                  scale.substr(scale.rfind('/') + 1), most[k] == H5S_UNLIMITED, scale});
        }
        return dimensions;
    }

    /// For each axis, the path of its first dimension scale, or an empty one.
    std::vector<std::string> scales_of(hid_t dataset, int rank) const {
        std::vector<std::string> scales(rank);
        if (h5_.check(H5Aexists(dataset, "DIMENSION_LIST")) == 0) return scales;
        const Handle attribute = h5_.own(H5Aopen(dataset, "DIMENSION_LIST", H5P_DEFAULT));
        const Handle type = h5_.own(H5Tvlen_create(H5T_STD_REF_OBJ));
        std::vector<hvl_t> lists(rank);
        if (H5Sget_simple_extent_npoints(h5_.own(H5Aget_space(attribute))) != rank ||
            H5Aread(attribute, type, lists.data()) < 0)
            return scales;
        for (int k = 0; k < rank; ++k) {
            std::array<char, 1024> name{};
            if (lists[k].len > 0) H5Rget_name(dataset, H5R_OBJECT, lists[k].p, name.data(), name.size());
            H5free_memory(lists[k].p);
            scales[k] = name.data();
        }
        return scales;
    }

    /// An integer has NetCDF's only if the dataset says so, as those that NetCDF wrote do: 65535 is also a bright
    /// pixel.
    std::optional<double> default_fill_of(hid_t dataset, const NumberType& type) const {
        const std::optional<double> usual = netcdf_default_fill(type);
        if (type.kind == NumberType::real) return usual;
        double declared = 0;
        H5Pget_fill_value(h5_.own(H5Dget_create_plist(dataset)), H5T_NATIVE_DOUBLE, &declared);
        return declared == usual ? usual : std::nullopt;
    }

    Dataset::Attribute attribute_of(hid_t dataset, const char* name) const {
        if (h5_.check(H5Aexists(dataset, name)) == 0) return {};
        const Handle attribute = h5_.own(H5Aopen(dataset, name, H5P_DEFAULT));
        const hssize_t count = h5_.check(H5Sget_simple_extent_npoints(h5_.own(H5Aget_space(attribute))));
        const std::optional<NumberType> type = hdf5_number_type(h5_.own(H5Aget_type(attribute)));
        if (!type) return {.text = h5_.text_attribute(dataset, name).value_or("")};
        if (count == 0 || count > 64) return {};
        std::vector<double> numbers(count);
        h5_.check(H5Aread(attribute, H5T_NATIVE_DOUBLE, numbers.data()));
        return {std::move(numbers), type->kind == NumberType::real};
    }

    void read_as(hid_t type, const std::string& path, const Slab& slab, void* values) const {
        const std::vector<hsize_t> begin(slab.begin.begin(), slab.begin.end());
        const std::vector<hsize_t> count(slab.count.begin(), slab.count.end());
        const Handle dataset = h5_.own(H5Dopen2(file_, path.c_str(), H5P_DEFAULT));
        const Handle stored = h5_.own(H5Dget_space(dataset));
        if (H5Sget_simple_extent_ndims(stored) != std::ssize(count)) throw LocalError(path_ + ": the file has changed");
        if (!count.empty())
            h5_.check(H5Sselect_hyperslab(stored, H5S_SELECT_SET, begin.data(), nullptr, count.data(), nullptr));
        const Handle wanted = h5_.own(H5Screate_simple(static_cast<int>(count.size()), count.data(), nullptr));
        try {
            h5_.check(H5Dread(dataset, type, wanted, stored, H5P_DEFAULT, values));
        } catch (const LocalError&) {
            require_filters(dataset, path);
            throw;
        }
    }

    void require_filters(hid_t dataset, const std::string& path) const {
        const Handle creation = h5_.own(H5Dget_create_plist(dataset));
        for (int k = 0; k < H5Pget_nfilters(creation); ++k) {
            std::array<char, 64> name{};
            const H5Z_filter_t filter =
                H5Pget_filter2(creation, k, nullptr, nullptr, nullptr, name.size(), name.data(), nullptr);
            if (H5Zfilter_avail(filter) > 0) continue;
            throw LocalError(
                fmt::format("{}: {} needs the filter {} (number {}), which this HDF5 lacks; put its plugin in "
                            "HDF5_PLUGIN_PATH, or save the dataset with gzip",
                            path_, in_quotes(path), in_quotes(name.data()), filter));
        }
    }

    std::string path_;
    Calls h5_;
    Handle file_;
};

}  // namespace

FieldFile open_hdf5_field(const std::string& path, const FieldFormat& format) {
    const bool is_netcdf = Hdf5Store(path).is_netcdf();
    if (is_netcdf && !failure_of([&] { open_netcdf_store(path); }))
        return open_dataset_field(path, format, [path] { return open_netcdf_store(path); });
    return open_dataset_field(path, format, [path] { return std::make_unique<Hdf5Store>(path); });
}

}  // namespace semigrid::insitu::detail
