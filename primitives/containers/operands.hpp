// The ways to pass an operand: as a mask's complement, transposed, as the target of a sum, or along a matrix's side.
// Each refers to what it is made from, so write it in the call itself.
#pragma once

#include <semigrid/primitives/containers/matrix.hpp>
#include <semigrid/primitives/containers/sparse_vector.hpp>

namespace semigrid {

template <class Mask>
struct Complement {
    const Mask& of;
};

/// The mask that admits the positions at which a sparse vector or a matrix has no entry.
template <Value T>
Complement<SparseVector<T>> complement(const SparseVector<T>& mask) {
    return {mask};
}

template <Value T>
Complement<Matrix<T>> complement(const Matrix<T>& mask) {
    return {mask};
}

template <Value T>
struct Transposed {
    const Matrix<T>& of;
};

/// Aᵀ as the left operand of a product, which reads A itself where it can.
template <Value T>
Transposed<T> transposed(const Matrix<T>& matrix) {
    return {matrix};
}

template <Value T>
struct Into {
    DenseVector<T>& target;
};

/// The vector to which a product is added.
template <Value T>
Into<T> into(DenseVector<T>& target) {
    return {target};
}

enum class Side : std::uint8_t { rows, columns };

template <Side AlongSide, Dense Y>
struct Along {
    const Y& vector;
};

/// Shows y[i] to a function of the entry (i, j). y must be on the matrix's `rows()`.
template <Dense Y>
Along<Side::rows, Y> by_row(const Y& y) {
    return {y};
}

/// Shows y[j] to it. y must be on the matrix's `columns()`.
template <Dense Y>
Along<Side::columns, Y> by_column(const Y& y) {
    return {y};
}

}  // namespace semigrid
