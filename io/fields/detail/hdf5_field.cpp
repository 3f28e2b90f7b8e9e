// The attributes are those of the CF conventions, which NetCDF files follow.
#include <fmt/format.h>

#include <semigrid/io/detail/hdf5.hpp>
#include <semigrid/io/fields/detail/formats.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid::insitu::detail {
namespace {

using semigrid::detail::hdf5::Calls;
using semigrid::detail::hdf5::Handle;

bool is_number(hid_t type) { return H5Tget_class(type) == H5T_INTEGER || H5Tget_class(type) == H5T_FLOAT; }

/// Slowest axis first. Empty unless it is a dataset of numbers with 2 to 4 axes.
std::vector<hsize_t> field_shape(hid_t file, const std::string& name) {
    const Handle dataset(H5Dopen2(file, name.c_str(), H5P_DEFAULT));
    if (dataset < 0 || !is_number(Handle(H5Dget_type(dataset)))) return {};
    const Handle space(H5Dget_space(dataset));
    const int axes = H5Sget_simple_extent_ndims(space);
    std::vector<hsize_t> shape(axes >= 2 && axes <= 4 ? axes : 0);
    if (!shape.empty()) H5Sget_simple_extent_dims(space, shape.data(), nullptr);
    return shape;
}

std::string choose_dataset(const Calls& h5, hid_t file, const std::string& path,
                           const std::optional<std::string>& wanted) {
    if (wanted && !field_shape(file, *wanted).empty()) return *wanted;
    std::vector<std::string> names;
    const auto note = [](hid_t, const char* name, const H5L_info_t* link, void* list) -> herr_t {
        if (link->type == H5L_TYPE_HARD) static_cast<std::vector<std::string>*>(list)->emplace_back(name);
        return 0;
    };
    h5.check(H5Lvisit(file, H5_INDEX_NAME, H5_ITER_INC, note, &names));
    std::erase_if(names, [&](const std::string& name) { return field_shape(file, name).empty(); });
    if (names.size() == 1 && !wanted) return names[0];
    if (names.empty()) throw LocalError(path + ": the file has no dataset of numbers with 2 to 4 axes");
    std::string list;
    for (const std::string& name : names)
        list += fmt::format("\n  {}  {}", in_quotes(name), fmt::join(field_shape(file, name), " x "));
    throw LocalError(fmt::format("{}: {}give --dataset one of these (slowest axis first):{}", path,
                                 wanted ? "no field is named " + in_quotes(*wanted) + "; " : "", list));
}

std::vector<double> numbers_in(const Calls& h5, hid_t dataset, const char* name) {
    if (h5.check(H5Aexists(dataset, name)) == 0) return {};
    const Handle attribute = h5.own(H5Aopen(dataset, name, H5P_DEFAULT));
    const hssize_t count = h5.check(H5Sget_simple_extent_npoints(h5.own(H5Aget_space(attribute))));
    if (count == 0 || count > 64 || !is_number(h5.own(H5Aget_type(attribute)))) return {};
    std::vector<double> numbers(count);
    h5.check(H5Aread(attribute, H5T_NATIVE_DOUBLE, numbers.data()));
    return numbers;
}

/// NetCDF keeps the names of a dataset's axes as references to other datasets.
std::string first_axis_name(const Calls& h5, hid_t dataset, std::size_t axes) {
    if (h5.check(H5Aexists(dataset, "DIMENSION_LIST")) == 0) return "";
    const Handle attribute = h5.own(H5Aopen(dataset, "DIMENSION_LIST", H5P_DEFAULT));
    const Handle type = h5.own(H5Tvlen_create(H5T_STD_REF_OBJ));
    std::vector<hvl_t> lists(axes);
    if (H5Sget_simple_extent_npoints(h5.own(H5Aget_space(attribute))) != std::ssize(lists) ||
        H5Aread(attribute, type, lists.data()) < 0)
        return "";
    std::array<char, 256> name{};
    if (lists[0].len > 0) H5Rget_name(dataset, H5R_OBJECT, lists[0].p, name.data(), name.size());
    for (const hvl_t& list : lists) H5free_memory(list.p);
    const std::string full = lower_case(name.data());
    return full.substr(full.rfind('/') + 1);
}

class Hdf5Field : public FieldFile {
public:
    Hdf5Field(std::string path, const FieldFormat& format) : path_(std::move(path)) {
        if (!format.dims.empty() || format.type || format.big_endian)
            throw LocalError(
                path_ + ": an HDF5 file states its own sizes and type: leave out --dims, --dtype and --big-endian");
        const Calls h5(damaged());
        const Handle file = h5.own(H5Fopen(path_.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT));
        name_ = choose_dataset(h5, file, path_, format.dataset);
        const Handle dataset = h5.own(H5Dopen2(file, name_.c_str(), H5P_DEFAULT));
        read_shape(h5, dataset, field_shape(file, name_), format.time_axis);
        read_attributes(h5, dataset);
    }

    void read(Index step, const Box& box, float* values) const override {
        read_as(H5T_NATIVE_FLOAT, step, box, values);
    }
    void read(Index step, const Box& box, double* values) const override {
        read_as(H5T_NATIVE_DOUBLE, step, box, values);
    }

private:
    std::string damaged() const { return path_ + ": the HDF5 file cannot be read"; }

    void read_shape(const Calls& h5, hid_t dataset, const std::vector<hsize_t>& shape, std::optional<bool> time_axis) {
        std::array<hsize_t, 4> most{};
        h5.check(H5Sget_simple_extent_dims(h5.own(H5Dget_space(dataset)), nullptr, most.data()));
        const std::string first = first_axis_name(h5, dataset, shape.size());
        const bool grows = most[0] == H5S_UNLIMITED && most[1] != H5S_UNLIMITED;
        timed_ = time_axis.value_or(
            shape.size() == 4 ||
            (shape.size() == 3 && (grows || first == "t" || first.find("time") != std::string::npos)));
        axes_ = static_cast<int>(shape.size()) - int{timed_};
        const std::string what = fmt::format("{}: {} is {}", path_, in_quotes(name_), fmt::join(shape, " x "));
        if (axes_ < 2 || axes_ > 3) throw LocalError(what + ", but a field has 2 or 3 axes beside time");
        if (std::ranges::min(shape) == 0) throw LocalError(what + ", so it has no values");
        double values = 1;
        for (const hsize_t size : shape) values *= static_cast<double>(size);
        if (values > 0x1p53) throw LocalError(what + ", and the limit is 2^53 values");
        for (int axis = 0; axis < axes_; ++axis) domain[axis] = static_cast<Index>(shape[shape.size() - 1 - axis]);
        steps = timed_ ? static_cast<Index>(shape[0]) : 1;
    }

    void read_attributes(const Calls& h5, hid_t dataset) {
        const auto numbers = [&](const char* name) { return numbers_in(h5, dataset, name); };
        const Handle type = h5.own(H5Dget_type(dataset));
        const bool real = H5Tget_class(type) == H5T_FLOAT;
        stores_float = real && H5Tget_size(type) <= 4;
        fits_float = stores_float || H5Tget_size(type) <= 2;
        if (!real && H5Tget_sign(type) != H5T_SGN_NONE &&
            lower_case(h5.text_attribute(dataset, "_Unsigned").value_or("")) == "true")
            wrap = std::ldexp(1.0, 8 * static_cast<int>(H5Tget_size(type)));
        fills = numbers("_FillValue");
        if (real && fills.empty()) fills.push_back(9.9692099683868690e+36);  // what NetCDF leaves in unwritten places
        for (const double value : numbers("missing_value")) fills.push_back(value);
        if (const auto range = numbers("valid_range"); range.size() == 2) valid = {range[0], range[1]};
        for (const auto& [name, target] : {std::pair("valid_min", &valid.low),
                                           {"valid_max", &valid.high},
                                           {"scale_factor", &scale},
                                           {"add_offset", &offset}}) {
            if (const auto found = numbers(name); found.size() == 1) *target = found[0];
        }
        if (valid.low < 0) valid.low += wrap;
        if (valid.high < 0) valid.high += wrap;
        if (stores_float) valid = {static_cast<float>(valid.low), static_cast<float>(valid.high)};
        const std::string units = h5.text_attribute(dataset, "units").value_or("");
        label = name_.substr(name_.rfind('/') + 1) + (units.empty() ? "" : " (" + units + ")");
    }

    void read_as(hid_t type, Index step, const Box& box, void* values) const {
        std::vector<hsize_t> begin;
        std::vector<hsize_t> count;
        if (timed_) {
            begin.push_back(step);
            count.push_back(1);
        }
        for (int axis = axes_ - 1; axis >= 0; --axis) {
            begin.push_back(box.begin[axis]);
            count.push_back(box.size(axis));
        }
        const Calls h5(damaged());
        const Handle file = h5.own(H5Fopen(path_.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT));
        const Handle dataset = h5.own(H5Dopen2(file, name_.c_str(), H5P_DEFAULT));
        const Handle stored = h5.own(H5Dget_space(dataset));
        if (H5Sget_simple_extent_ndims(stored) != std::ssize(count)) throw LocalError(path_ + ": the file has changed");
        h5.check(H5Sselect_hyperslab(stored, H5S_SELECT_SET, begin.data(), nullptr, count.data(), nullptr));
        const Handle wanted = h5.own(H5Screate_simple(static_cast<int>(count.size()), count.data(), nullptr));
        h5.check(H5Dread(dataset, type, wanted, stored, H5P_DEFAULT, values));
    }

    std::string path_;
    std::string name_;
    bool timed_ = false;
    int axes_ = 3;
};

}  // namespace

std::unique_ptr<FieldFile> open_hdf5_field(const std::string& path, const FieldFormat& format) {
    return std::make_unique<Hdf5Field>(path, format);
}

}  // namespace semigrid::insitu::detail
