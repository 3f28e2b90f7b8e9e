// The common monoids, for any value type that has the operation.
#pragma once

#include <cstddef>
#include <limits>

#include <semigrid/semirings/concepts.hpp>

namespace semigrid {

struct Plus {
    template <class T>
    static constexpr T identity() {
        return T{};
    }
    template <class T>
    static constexpr T add(const T& a, const T& b) {
        return static_cast<T>(a + b);
    }
};

struct Min {
    template <class T>
    static constexpr T identity() {
        using Limits = std::numeric_limits<T>;
        static_assert(Limits::is_specialized, "Min takes its identity from std::numeric_limits");
        if constexpr (Limits::has_infinity) {
            return Limits::infinity();
        } else {
            return Limits::max();
        }
    }
    template <class T>
    static constexpr T add(const T& a, const T& b) {
        return b < a ? b : a;
    }
};

struct Max {
    template <class T>
    static constexpr T identity() {
        using Limits = std::numeric_limits<T>;
        static_assert(Limits::is_specialized, "Max takes its identity from std::numeric_limits");
        if constexpr (Limits::has_infinity) {
            return -Limits::infinity();
        } else {
            return Limits::lowest();
        }
    }
    template <class T>
    static constexpr T add(const T& a, const T& b) {
        return a < b ? b : a;
    }
};

struct Or {
    static constexpr bool identity() { return false; }
    static constexpr bool add(bool a, bool b) { return a || b; }
};

struct And {
    static constexpr bool identity() { return true; }
    static constexpr bool add(bool a, bool b) { return a && b; }
};

/// The monoid M on each element of a std::array, so that several figures need only one reduction.
template <class M>
struct Elementwise {
    template <class Array>
    static constexpr Array identity() {
        Array all{};
        all.fill(identity_of<M, typename Array::value_type>());
        return all;
    }
    template <class Array>
    static constexpr Array add(Array a, const Array& b) {
        for (std::size_t k = 0; k < a.size(); ++k) a[k] = M::add(a[k], b[k]);
        return a;
    }
};

}  // namespace semigrid
