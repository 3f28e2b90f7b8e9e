// The common monoids, for any value type that has the operation.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>

#include <semigrid/semirings/concepts.hpp>
#include <semigrid/semirings/order.hpp>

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

/// Min and Max pass over a NaN, as fmin and fmax do.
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
        return ascends_to(b, a) ? b : a;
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
        return descends_to(b, a) ? b : a;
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

/// What REDUCE gives for values of type T: a 64-bit integer where Plus adds narrower ones, or counts bools.
template <class M, class T>
using Total =
    std::conditional_t<std::same_as<M, Plus> && std::integral<T> && sizeof(T) < sizeof(std::int64_t), std::int64_t, T>;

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
