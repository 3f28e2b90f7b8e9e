// The union and the intersection of two sparse vectors, or of two matrices. They cost the entries of the two.
// Several threads may call the monoid or the semiring at once.
#pragma once

#include <semigrid/primitives/containers/matrix_builder.hpp>
#include <semigrid/primitives/detail/entries/merged_entries.hpp>
#include <semigrid/primitives/detail/spgemm/product_limits.hpp>
#include <semigrid/primitives/select.hpp>
#include <semigrid/primitives/set.hpp>
#include <semigrid/semirings/semirings.hpp>

namespace semigrid {

/// z[i] = M::add(x[i], y[i]) where both have an entry, and the one entry where one has. No communication.
template <class M = Plus, Value T>
SparseVector<T> elementwise_sum(SparseVector<T> x, const SparseVector<T>& y) {
    set<M>(x, y);
    return x;
}

/// z[i] = S::multiply(x[i], y[i]) where both have an entry. No communication.
template <class S = PlusTimes, Value X, Value Y>
SparseVector<Product<S, X, Y>> elementwise_product(const SparseVector<X>& x, const SparseVector<Y>& y) {
    detail::require_same_layout(x.layout(), y.layout(), "elementwise_product");
    const detail::CallScope call(Primitive::select, x.slots().size() + y.slots().size());
    detail::SlotSet in_y(y.layout(), y.slots());
    const Slot* const position = in_y.positions();
    const auto slots = x.slots();
    return detail::filter<Product<S, X, Y>>(
        x.layout(), slots.size(), [&](std::size_t k) { return in_y[slots[k]]; },
        [&](std::size_t k) { return slots[k]; },
        [&](std::size_t k) { return S::multiply(x.values()[k], y.values()[position[slots[k]]]); });
}

/// The same for matrices of one shape, on any layouts over the same ranks. The result has a's. Collective.
template <class M = Plus, Value T>
Matrix<T> elementwise_sum(const Matrix<T>& a, const Matrix<T>& b) {
    detail::require_same_shape(a.rows(), a.columns(), b.rows(), b.columns());
    const detail::CallScope call(Primitive::set, static_cast<std::size_t>(a.local_entries() + b.local_entries()), true);
    const Matrix<T> aligned = redistribute(b, a.rows(), a.columns());
    detail::Storage<T> sum;
    agree(a.grid().team(), [&] { sum = detail::union_of<M>(storage_of(a), storage_of(aligned)); });
    return {a.rows(), a.columns(), std::move(sum)};
}

template <class S = PlusTimes, Value A, Value B>
Matrix<Product<S, A, B>> elementwise_product(const Matrix<A>& a, const Matrix<B>& b) {
    detail::require_same_shape(a.rows(), a.columns(), b.rows(), b.columns());
    const detail::CallScope call(Primitive::select, static_cast<std::size_t>(a.local_entries() + b.local_entries()),
                                 true);
    const Matrix<B> aligned = redistribute(b, a.rows(), a.columns());
    detail::Storage<Product<S, A, B>> product;
    agree(a.grid().team(), [&] { product = detail::intersection_of<S>(storage_of(a), storage_of(aligned)); });
    return {a.rows(), a.columns(), std::move(product)};
}

}  // namespace semigrid
