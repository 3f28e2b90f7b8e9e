// The built-in semirings. Each takes `add` from a monoid and supplies `multiply(matrix entry, vector entry)`.
#pragma once

#include <type_traits>

#include <semigrid/semirings/monoids.hpp>

namespace semigrid {

/// (select2nd, min): a vertex takes the least value among its neighbours. Search, ordering, components.
struct Select2ndMin : Min {
    static constexpr bool keeps_least_operand = true;
    template <class A, class X>
    static constexpr X multiply(const A& /*entry*/, const X& x) {
        return x;
    }
};

/// (plus, times): ordinary arithmetic.
struct PlusTimes : Plus {
    template <class A, class X>
    static constexpr auto multiply(const A& a, const X& x) {
        using Y = std::common_type_t<decltype(+a), X>;
        return static_cast<Y>(a) * static_cast<Y>(x);
    }
};

/// (min, plus): shortest paths.
struct MinPlus : Min {
    template <class A, class X>
    static constexpr auto multiply(const A& a, const X& x) {
        return a + x;
    }
};

/// (min, max): paths whose heaviest edge is least.
struct MinMax : Min {
    template <class A, class X>
    static constexpr auto multiply(const A& a, const X& x) {
        return Max::add<std::common_type_t<A, X>>(a, x);
    }
};

/// (or, and): reachability.
struct OrAnd : Or {
    template <class A, class X>
    static constexpr bool multiply(const A& a, const X& x) {
        return a != A{} && x != X{};
    }
};

}  // namespace semigrid
