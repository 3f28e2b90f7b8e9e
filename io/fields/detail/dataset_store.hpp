// A file of named arrays with attributes, whichever library reads it. Failures are LocalErrors.
#pragma once

#include <functional>
#include <map>
#include <string>

#include <semigrid/io/fields/detail/binary_array.hpp>
#include <semigrid/io/fields/detail/formats.hpp>

namespace semigrid::insitu::detail {

/// An array of numbers.
struct Dataset {
    struct Dimension {
        Index size = 0;
        std::string name{};
        bool unlimited = false;
        std::string coordinate{};  // the dataset that has its positions, if one does
    };
    struct Attribute {
        std::vector<double> numbers{};
        bool is_real = false;
        std::string text{};
    };

    std::string path;  // with its groups
    NumberType type{};
    std::vector<Dimension> dimensions{};  // slowest first
    std::map<std::string, Attribute> attributes{};
    std::optional<double> default_fill{};  // what NetCDF leaves where nothing was written

    std::string name() const { return path.substr(path.rfind('/') + 1); }

    /// An empty one if there is none.
    Attribute attribute(const std::string& key) const {
        const auto found = attributes.find(key);
        return found == attributes.end() ? Attribute{} : found->second;
    }

    /// Without the blanks that Fortran pads it with.
    std::string text(const std::string& key) const {
        const std::string padded = attribute(key).text;
        return padded.substr(0, padded.find_last_not_of(' ') + 1);
    }
};

/// The attributes that a store need read.
inline constexpr std::array cf_attributes{
    "_FillValue",    "_Unsigned", "add_offset",   "axis",          "bounds", "calendar",  "climatology", "coordinates",
    "missing_value", "positive",  "scale_factor", "standard_name", "units",  "valid_max", "valid_min",   "valid_range"};

/// The file is open while it lives.
class DatasetStore {
public:
    DatasetStore() = default;
    DatasetStore(const DatasetStore&) = delete;
    DatasetStore& operator=(const DatasetStore&) = delete;
    virtual ~DatasetStore() = default;

    /// Of everything that may be a dataset.
    virtual std::vector<std::string> paths() const = 0;

    /// Nothing unless it is an array of numbers.
    virtual std::optional<Dataset> find(const std::string& path) const = 0;

    virtual void read(const std::string& path, const Slab& slab, Reals values) const = 0;
};

using StoreOpener = std::function<std::unique_ptr<DatasetStore>()>;

/// A dataset as a field, by the CF conventions.
FieldFile open_dataset_field(const std::string& path, const FieldFormat& format, StoreOpener open);

/// Throws in a build without netCDF.
std::unique_ptr<DatasetStore> open_netcdf_store(const std::string& path);

/// netCDF trusts a classic file: it reads zeros beyond its end, and overruns a buffer at a name that is too long. So
/// this walks the header first, and throws a LocalError if it is damaged or promises more than the file has. Any other
/// kind of file passes.
void check_classic_netcdf(const std::string& path);

}  // namespace semigrid::insitu::detail
