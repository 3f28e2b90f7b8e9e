// An array that lies in a file in one piece, as in a raw or a NumPy file.
#pragma once

#include <string>
#include <variant>

#include <semigrid/io/fields/detail/encoding.hpp>

namespace semigrid::insitu::detail {

/// A box of an array of any number of axes. Its values are read with the last axis fastest.
struct Slab {
    std::vector<Index> begin;
    std::vector<Index> count;
};

/// Where values go.
using Reals = std::variant<float*, double*>;

struct BinaryArray {
    std::string path{};
    Index offset = 0;
    NumberType type{};
    std::vector<Index> shape{};
    bool first_axis_fastest = false;

    /// Throws a LocalError if the file cannot be read.
    void read(const Slab& slab, Reals values) const;
};

}  // namespace semigrid::insitu::detail
