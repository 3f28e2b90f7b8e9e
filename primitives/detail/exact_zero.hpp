// What the kernels can know of a semiring's `add`.
#pragma once

#include <cstdint>

#include <semigrid/semirings/monoids.hpp>

namespace semigrid::detail {

/// Whether S adds with the very function of the built-in monoid M. To inherit from M is not enough, since S may hide
/// it.
template <class S, class M, class Y>
concept AddsWith = std::is_arithmetic_v<Y> && sizeof(Y) <= sizeof(std::uint64_t) && std::derived_from<S, M>&& requires {
    requires& S::template add<Y> == &M::template add<Y>;
};

/// A semiring needs no zero. But where one is known that changes no bit of a sum, every row can start from it.
template <class S, class Y>
concept HasExactZero = AddsWith<S, Plus, Y> || AddsWith<S, Min, Y> || AddsWith<S, Max, Y>;

template <class S, class Y>
requires HasExactZero<S, Y>
constexpr Y exact_zero() {
    if constexpr (AddsWith<S, Plus, Y>) {
        return static_cast<Y>(-0.0);  // of the two floating-point zeros, only this one leaves the other's sign alone
    } else if constexpr (std::floating_point<Y>) {
        return std::numeric_limits<Y>::quiet_NaN();
    } else {
        return identity_of<std::conditional_t<AddsWith<S, Min, Y>, Min, Max>, Y>();
    }
}

}  // namespace semigrid::detail
