// NumPy's .npy: a signature, a version, the length of the header, a Python dictionary, and the values.
#pragma once

#include <optional>
#include <vector>

#include <semigrid/io/detail/descriptor.hpp>
#include <semigrid/io/detail/number_type.hpp>

namespace semigrid::detail {

inline constexpr std::string_view numpy_signature = "\x93NUMPY";

struct NpyHeader {
    std::string type_code{};           // such as "<f8"
    std::optional<NumberType> type{};  // nothing for text
    int item_bytes = 0;
    bool first_axis_fastest = false;
    std::vector<Index> shape{};
    Index size = 1;    // the product of the shape
    Index offset = 0;  // of the values

    Index end() const { return offset + size * item_bytes; }
};

/// The header that begins at `start`. Throws a LocalError about `name` unless the file holds all the values.
NpyHeader read_npy_header(const Descriptor& file, const std::string& name, Index start = 0);

}  // namespace semigrid::detail
