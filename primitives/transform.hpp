// A function of each entry, of a vector or of a matrix. On a large operand several threads call it at once, in no set
// order, so it must not change what they share.
#pragma once

#include <semigrid/primitives/containers/sparse_vector.hpp>
#include <semigrid/primitives/detail/entries/entry_function.hpp>

namespace semigrid {

/// z[i] = function(x[i], y[i]...) at the indices of x. No communication.
template <Value T, class Function, Dense... Y>
auto transform(const SparseVector<T>& x, Function function, const Y&... y) {
    using Z = std::remove_cvref_t<std::invoke_result_t<Function, T, ValueOf<Y>...>>;
    (detail::require_same_layout(x.layout(), y.layout(), "transform"), ...);
    const detail::CallScope call(Primitive::other, x.slots().size());
    SparseVector<Z> z(x.layout());
    detail::Access::facts(z).size = detail::Access::facts(x).size;
    auto& entries = detail::Access::entries(z);
    entries.resize(x.slots().size());
    parallel_for(entries.size(), [&](std::size_t k) {
        entries.slots[k] = x.slots()[k];
        entries.values[k] = function(x.values()[k], y[x.slots()[k]]...);
    });
    return z;
}

namespace detail {
template <class Function, class T, class... Others>
concept KeepsType = std::same_as<std::remove_cvref_t<std::invoke_result_t<Function, T, Others...>>, T>;
}  // namespace detail

/// The same in the place of a vector that is done with, where the function keeps the type.
template <Value T, class Function, Dense... Y>
requires detail::KeepsType<Function, T, ValueOf<Y>...>
auto transform(SparseVector<T>&& x, Function function, const Y&... y) {
    (detail::require_same_layout(x.layout(), y.layout(), "transform"), ...);
    const detail::CallScope call(Primitive::other, x.slots().size());
    detail::Access::facts(x) = {.size = detail::Access::facts(x).size};
    auto& entries = detail::Access::entries(x);
    parallel_for(entries.size(), [&](std::size_t k) {
        entries.values[k] = function(std::as_const(entries.values[k]), y[entries.slots[k]]...);
    });
    return std::move(x);
}

/// z[i] = y[i] at the indices of x. No communication.
template <Value T, Dense Y>
SparseVector<ValueOf<Y>> sample(const SparseVector<T>& x, const Y& y) {
    return transform(
        x, [](const T&, const ValueOf<Y>& value) { return value; }, y);
}

/// C(i, j) = function(A(i, j), i, j, y[i]...) for vectors given `by_row(y)`, and y[j] for those given `by_column(y)`.
/// The function may leave out i and j. C shares A's pattern and layouts. Collective if there is a vector.
template <Value T, class Function, class... Vectors>
auto transform(const Matrix<T>& matrix, Function function, const Vectors&... vectors) {
    const detail::CallScope call(Primitive::other, static_cast<std::size_t>(matrix.local_entries()), true);
    auto values = detail::value_of_each_entry(matrix, function, vectors...);
    return Matrix(matrix.rows(), matrix.columns(), detail::with_values(storage_of(matrix), std::move(values)));
}

}  // namespace semigrid
