#include <semigrid/io/detail/hdf5.hpp>

#include <algorithm>

namespace semigrid::detail::hdf5 {

Calls::Calls(std::string context) : context_(std::move(context)) {
    H5Eget_auto2(H5E_DEFAULT, &printer_, &printer_data_);
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
}

std::string last_reason() {
    std::string reason;
    const auto keep_innermost = [](unsigned depth, const H5E_error2_t* error, void* text) -> herr_t {
        if (depth == 0 && error->desc != nullptr) *static_cast<std::string*>(text) = error->desc;
        return 0;
    };
    H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_innermost, &reason);
    // A failed read or write comes with a page of detail, of which the system's own words are what matter.
    constexpr std::string_view system_words = "error message = '";
    if (const std::size_t at = reason.find(system_words); at != std::string::npos) {
        reason = reason.substr(at + system_words.size());
        reason.resize(std::min(reason.size(), reason.find('\'')));
    }
    return reason.substr(0, reason.find('\n'));
}

void Calls::fail() const {
    const std::string reason = last_reason();
    throw LocalError(context_ + (reason.empty() ? "" : " (" + reason + ")"));
}

bool Calls::holds(hid_t group, const char* name) const {
    H5L_info_t link{};
    return check(H5Lexists(group, name, H5P_DEFAULT)) > 0 && H5Lget_info(group, name, &link, H5P_DEFAULT) >= 0 &&
           link.type == H5L_TYPE_HARD;
}

void Calls::write_attribute(hid_t object, const char* name, Index value) const {
    const Handle attribute =
        own(H5Acreate2(object, name, H5T_STD_I64LE, own(H5Screate(H5S_SCALAR)), H5P_DEFAULT, H5P_DEFAULT));
    check(H5Awrite(attribute, H5T_NATIVE_INT64, &value));
}

void Calls::write_attribute(hid_t object, const char* name, const std::string& value) const {
    // Of fixed length, as parallel HDF5 does not write variable-length data.
    const Handle type = own(H5Tcopy(H5T_C_S1));
    check(H5Tset_size(type, value.size() + 1));
    check(H5Tset_cset(type, H5T_CSET_UTF8));
    const Handle attribute = own(H5Acreate2(object, name, type, own(H5Screate(H5S_SCALAR)), H5P_DEFAULT, H5P_DEFAULT));
    check(H5Awrite(attribute, type, value.c_str()));
}

Handle Calls::single_attribute(hid_t object, const char* name, H5T_class_t kind) const {
    if (check(H5Aexists(object, name)) == 0) return {};
    Handle attribute = own(H5Aopen(object, name, H5P_DEFAULT));
    const bool fits = H5Tget_class(own(H5Aget_type(attribute))) == kind &&
                      H5Sget_simple_extent_npoints(own(H5Aget_space(attribute))) == 1;
    return fits ? std::move(attribute) : Handle();
}

std::optional<Index> Calls::integer_attribute(hid_t object, const char* name) const {
    const Handle attribute = single_attribute(object, name, H5T_INTEGER);
    if (attribute < 0) return std::nullopt;
    Index value = 0;
    check(H5Aread(attribute, H5T_NATIVE_INT64, &value));
    return value;
}

std::optional<std::string> Calls::text_attribute(hid_t object, const char* name) const {
    const Handle attribute = single_attribute(object, name, H5T_STRING);
    if (attribute < 0) return std::nullopt;
    const Handle type = own(H5Aget_type(attribute));
    if (check(H5Tis_variable_str(type)) > 0) {  // as h5py writes them
        char* text = nullptr;
        check(H5Aread(attribute, type, static_cast<void*>(&text)));
        std::string value = text != nullptr ? text : "";
        H5free_memory(text);
        return value;
    }
    std::string value(H5Tget_size(type) + 1, '\0');
    check(H5Aread(attribute, type, value.data()));
    value.resize(value.find('\0'));
    return value;
}

}  // namespace semigrid::detail::hdf5
