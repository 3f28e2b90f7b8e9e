// The built-in semirings. Each takes `add` from a monoid and supplies `multiply(matrix entry, vector entry)`.
#pragma once

#include <type_traits>

#include <semigrid/semirings/monoids.hpp>

namespace semigrid {

/// The semiring whose `add` is that of the monoid M, and whose `multiply` is Operator{}(matrix entry, vector entry).
template <class M, class Operator>
struct SemiringOf : M {
    template <class A, class X>
    requires std::invocable<Operator, const A&, const X&>
    static constexpr auto multiply(const A& a, const X& x) { return Operator{}(a, x); }
};

struct Select1st {
    template <class A, class X>
    constexpr A operator()(const A& a, const X& /*x*/) const {
        return a;
    }
};

struct Select2nd {
    template <class A, class X>
    constexpr X operator()(const A& /*a*/, const X& x) const {
        return x;
    }
};

/// Gives 1, whatever its operands.
struct AlwaysOne {
    template <class A, class X>
    constexpr int operator()(const A& /*a*/, const X& /*x*/) const {
        return 1;
    }
};

/// (select2nd, min): a vertex takes the least value among its neighbours. Search, ordering, components.
struct Select2ndMin : SemiringOf<Min, Select2nd> {
    using keeps_least_operand = Select2ndMin;
};

/// (select2nd, max): the greatest.
using Select2ndMax = SemiringOf<Max, Select2nd>;

/// (select2nd, plus): their sum.
using Select2ndPlus = SemiringOf<Plus, Select2nd>;

/// (plus, one): how many products meet. An int holds that, up to 2^31 - 1 neighbours.
using PlusOne = SemiringOf<Plus, AlwaysOne>;

/// (plus, times): ordinary arithmetic.
struct PlusTimes : Plus {
    template <class A, class X>
    static constexpr auto multiply(const A& a, const X& x) {
        using Y = std::common_type_t<std::conditional_t<std::integral<A> && sizeof(A) < sizeof(int), int, A>, X>;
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
