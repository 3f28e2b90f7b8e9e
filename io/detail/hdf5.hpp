// HDF5's C interface with owned handles, and its failures as LocalErrors.
#pragma once

#include <hdf5.h>

#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include <semigrid/primitives/model/types.hpp>

namespace semigrid::detail::hdf5 {

/// Any identifier.
class Handle {
public:
    Handle() = default;
    explicit Handle(hid_t id) : id_(id) {}
    Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, -1)) {}
    Handle& operator=(Handle&& other) noexcept {
        std::swap(id_, other.id_);
        return *this;
    }
    ~Handle() { close(); }

    operator hid_t() const { return id_; }  // NOLINT(google-explicit-constructor)

    /// Negative if it failed, as when a file's last bytes cannot be written.
    int close() noexcept { return id_ < 0 ? 0 : H5Idec_ref(std::exchange(id_, -1)); }

private:
    hid_t id_ = -1;
};

/// HDF5's innermost reason for the failure of the last call.
std::string last_reason();

/// While it lives HDF5 prints nothing, and `check` turns a failed call into "<context> (<HDF5's reason>)".
class Calls {
public:
    explicit Calls(std::string context);
    Calls(const Calls&) = delete;
    Calls& operator=(const Calls&) = delete;
    ~Calls() { H5Eset_auto2(H5E_DEFAULT, printer_, printer_data_); }

    template <class Status>
    Status check(Status status) const {
        if (status < 0) fail();
        return status;
    }
    Handle own(hid_t id) const { return Handle(check(id)); }

    /// A link to another place or file does not count.
    bool holds(hid_t group, const char* name) const;

    void write_attribute(hid_t object, const char* name, Index value) const;
    void write_attribute(hid_t object, const char* name, const std::string& value) const;

    /// Nothing if there is no such single value.
    std::optional<Index> integer_attribute(hid_t object, const char* name) const;
    std::optional<std::string> text_attribute(hid_t object, const char* name) const;

private:
    [[noreturn]] void fail() const;
    Handle single_attribute(hid_t object, const char* name, H5T_class_t kind) const;

    std::string context_;
    H5E_auto2_t printer_ = nullptr;
    void* printer_data_ = nullptr;
};

}  // namespace semigrid::detail::hdf5
