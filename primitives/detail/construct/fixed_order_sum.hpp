#pragma once

#include <algorithm>
#include <cstring>
#include <span>

namespace semigrid::detail {

/// Folds one or more values in an order that does not depend on how they arrived, since rounding would. Reorders them.
template <class M, class T>
T sum_in_fixed_order(std::span<T> values) {
    if (values.size() > 2) {
        // NOLINTBEGIN(bugprone-suspicious-memory-comparison): any order will do that the bits alone decide
        std::sort(values.begin(), values.end(),
                  [](const T& a, const T& b) { return std::memcmp(&a, &b, sizeof(T)) < 0; });
        // NOLINTEND(bugprone-suspicious-memory-comparison)
    }
    T sum = values.front();
    for (const T& value : values.subspan(1)) sum = M::add(sum, value);
    return sum;
}

}  // namespace semigrid::detail
