// `<` is no order where there is a NaN, and a sort or a minimum would then depend on which values meet first.
#pragma once

#include <concepts>

namespace semigrid {

template <class T>
constexpr bool is_nan([[maybe_unused]] const T& value) {
    if constexpr (std::floating_point<T>) return value != value;  // NOLINT(misc-redundant-expression)
    return false;
}

/// a < b, with NaN after every number.
template <class T>
constexpr bool ascends_to(const T& a, const T& b) {
    if constexpr (std::floating_point<T>) return !(a >= b) && !is_nan(a);
    return a < b;
}

/// b < a, with NaN after every number too.
template <class T>
constexpr bool descends_to(const T& a, const T& b) {
    if constexpr (std::floating_point<T>) return !(a <= b) && !is_nan(a);
    return b < a;
}

}  // namespace semigrid
