// What the primitives ask of a semiring and of a monoid.
#pragma once

#include <concepts>
#include <type_traits>
#include <utility>

namespace semigrid {

/// A value that can be sent as its bytes.
template <class T>
concept Value = std::is_trivially_copyable_v<T> && std::is_default_constructible_v<T>;

/// The type of S::multiply(matrix entry, vector entry).
template <class S, class A, class X>
using Product = std::remove_cvref_t<decltype(S::multiply(std::declval<A>(), std::declval<X>()))>;

namespace detail {

template <class S, class A, class X>
concept Multiplies = requires(A a, X x) {
    S::multiply(a, x);
};

template <class S, class Y>
concept Adds = requires(Y y) {
    { S::add(y, y) } -> std::convertible_to<Y>;
};

template <class M, class T>
concept HasPlainIdentity = requires {
    { M::identity() } -> std::convertible_to<T>;
};

template <class M, class T>
concept HasIdentity = HasPlainIdentity<M, T> || requires {
    { M::template identity<T>() } -> std::convertible_to<T>;
};

}  // namespace detail

/// A struct with static `multiply(A, X)` and an associative, commutative static `add` of two products.
/// It needs no zero: a sparse vector leaves zeros out.
template <class S, class A, class X>
concept Semiring = detail::Multiplies<S, A, X> && Value<Product<S, A, X>> && detail::Adds<S, Product<S, A, X>>;

/// A struct with an associative, commutative static `add(T, T)` and its `identity()` or `identity<T>()`.
template <class M, class T>
concept Monoid = Value<T> && detail::Adds<M, T> && detail::HasIdentity<M, T>;

/// A semiring S declares `using keeps_least_operand = S` to promise that multiply(a, x) is x and that add is Min's.
/// SPMSPV then stops at the first product of each row where it can. The promise names its maker, since a derived
/// semiring may replace either function.
template <class S>
concept KeepsLeastOperand = std::same_as<typename S::keeps_least_operand, S>;

/// A monoid's identity, in whichever of the two ways it is declared.
template <class M, class T>
constexpr T identity_of() {
    if constexpr (detail::HasPlainIdentity<M, T>) {
        return M::identity();
    } else {
        return M::template identity<T>();
    }
}

/// Whether S is a Semiring. If not, compiling fails with one sentence that names the missing piece.
template <class S, class A, class X>
constexpr bool check_semiring() {
    static_assert(detail::Multiplies<S, A, X>, "a semiring needs `static Y multiply(matrix_value, vector_value)`");
    if constexpr (detail::Multiplies<S, A, X>) {
        static_assert(Value<Product<S, A, X>>, "a semiring's multiply must return a trivially copyable value");
        static_assert(detail::Adds<S, Product<S, A, X>>,
                      "a semiring needs `static Y add(Y, Y)`, where multiply returns Y");
    }
    return Semiring<S, A, X>;
}

/// The same for a Monoid.
template <class M, class T>
constexpr bool check_monoid() {
    static_assert(detail::Adds<M, T>, "a monoid needs `static T add(T, T)`");
    static_assert(detail::HasIdentity<M, T>, "a monoid needs `static T identity()`");
    return Monoid<M, T>;
}

}  // namespace semigrid
