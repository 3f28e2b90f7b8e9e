// How a file stores a field's values: their type, which of them mean "missing", and their packing.
#pragma once

#include <span>
#include <vector>

#include <semigrid/io/detail/number_type.hpp>
#include <semigrid/primitives/model/field/field.hpp>

namespace semigrid::insitu::detail {

using semigrid::detail::NumberType;

struct Encoding {
    NumberType type{NumberType::real, 4};
    std::vector<double> fills{};
    Range valid{-std::numeric_limits<double>::infinity(), std::numeric_limits<double>::infinity()};  // before unpacking
    double wrap = 0;  // what a negative value lacks, where unsigned numbers are stored as signed ones
    double scale = 1;
    double offset = 0;

    /// As the file's type would hold it.
    double rounded(double value) const {
        return type.kind == NumberType::real && type.bytes <= 4 ? static_cast<float>(value) : value;
    }
    void add_fill(double value) { fills.push_back(rounded(value >= wrap / 2 ? value - wrap : value)); }

    /// A large offset would swallow the steps of packed integers.
    bool fits_float() const {
        return type.kind == NumberType::real ? type.bytes <= 4
                                             : type.bytes <= 2 && std::abs(offset) <= 0x1p22 * std::abs(scale);
    }

    /// Missing values become NaN.
    template <class T>
    void decode(std::span<T> values) const {
        const bool packed = scale != 1 || offset != 0;
        for (T& value : values) {
            const bool is_fill = std::ranges::count(fills, value) > 0;
            if (value < 0) value += static_cast<T>(wrap);
            if (is_fill || value < valid.low || value > valid.high) {
                value = std::numeric_limits<T>::quiet_NaN();
            } else if (packed) {
                value = static_cast<T>(value * scale + offset);
            }
        }
    }
};

}  // namespace semigrid::insitu::detail
