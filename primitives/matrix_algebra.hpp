// Products of matrices. All are collective, take operands on any layouts over the same ranks, and throw if the sizes do
// not match. Several threads may call a semiring's functions, or a test, at once.
#pragma once

#include <semigrid/primitives/detail/spgemm/staged_product.hpp>
#include <semigrid/primitives/diagonal.hpp>
#include <semigrid/primitives/elementwise.hpp>
#include <semigrid/primitives/select_greatest.hpp>
#include <semigrid/primitives/transpose.hpp>

namespace semigrid {

/// Which entries of a product are kept. The others are dropped as each column is made, and so take no memory.
template <class Test, bool KeepsGreatest>
struct Pruning {
    Test test;
    std::size_t most = 0;
};

/// Keeps the entries for which test(value) holds.
template <class Test>
Pruning<Test, false> prune(Test test) {
    return {test};
}

/// Keeps the k greatest of those in each column, as `select_greatest` does.
template <class Test>
Pruning<Test, true> prune(Test test, Index k) {
    return {test, detail::checked_count(k)};
}

namespace detail {

struct KeepsAll {};
using NoPruning = Pruning<KeepsAll, false>;

/// `a` is stored transposed if the form says so. `mask` is null for the whole product.
template <class S, ProductForm Form, class A, class B, class M, class Test, bool KeepsGreatest>
auto product_of(const Matrix<A>& a, const Matrix<B>& b, const Matrix<M>* mask,
                const Pruning<Test, KeepsGreatest>& pruning) {
    static_assert(check_semiring<S, A, B>());
    using Y = Product<S, A, B>;
    constexpr bool is_transposed = Form == ProductForm::transposed_within_mask;
    constexpr bool prunes = !std::same_as<Test, KeepsAll>;
    const Layout& rows = is_transposed ? a.columns() : a.rows();
    const Layout& inner = is_transposed ? a.rows() : a.columns();
    require_inner_sizes_match(rows, inner, b.rows(), b.columns());
    if (mask != nullptr) require_same_shape(rows, b.columns(), mask->rows(), mask->columns());
    const CallScope call(Primitive::multiply, 0, true);

    const Layout columns = layout_on(a.grid(), b.columns());
    const Matrix<B> right = redistribute(b, inner, columns);
    const auto aligned_mask = mask != nullptr ? std::optional(redistribute(*mask, rows, columns)) : std::nullopt;
    const SideIndices row_indices(rows, Side::rows);
    const auto finish = [&]([[maybe_unused]] Entries<Y>& column, [[maybe_unused]] std::size_t first) {
        if constexpr (prunes)
            column.keep_from(first, [&](std::size_t k) -> bool { return pruning.test(column.values[k]); });
        if constexpr (KeepsGreatest) keep_greatest(column, first, pruning.most, row_indices.reader());
    };
    Storage<Y> block = stored<Y>({});
    a.grid().run([&] {
        const Halo* const halo = is_transposed ? halo_of(*aligned_mask) : halo_of(right);
        block = staged_product<S, Form>(a, right, aligned_mask ? &storage_of(*aligned_mask).pattern : nullptr, halo,
                                        prunes, finish);
    });
    Matrix<Y> product(rows, columns, std::move(block));
    if constexpr (KeepsGreatest) product = greatest_of_all_blocks(product, pruning.most);
    return product;
}

template <class Given>
concept PruningArgument = requires(const Given& given) {
    given.test;
    given.most;
};

}  // namespace detail

/// C(i, j) = the S::add of S::multiply(A(i, k), B(k, j)) over the k where both have an entry; no entry if there is
/// none. C has the layouts of a's rows and b's columns. The order of additions depends on the grid, which only a
/// floating-point sum can tell. Throws if C does not fit.
template <class S, Value A, Value B, detail::PruningArgument Kept = detail::NoPruning>
auto multiply(const Matrix<A>& a, const Matrix<B>& b, const Kept& pruning = {}) {
    const Matrix<bool>* const no_mask = nullptr;
    return detail::product_of<S, detail::ProductForm::whole>(a, b, no_mask, pruning);
}

/// The same where the mask has an entry. No other is formed.
template <class S, Value A, Value B, Value M, detail::PruningArgument Kept = detail::NoPruning>
auto multiply(const Matrix<A>& a, const Matrix<B>& b, const Matrix<M>& mask, const Kept& pruning = {}) {
    return detail::product_of<S, detail::ProductForm::within_mask>(a, b, &mask, pruning);
}

/// The same where it has none.
template <class S, Value A, Value B, Value M, detail::PruningArgument Kept = detail::NoPruning>
auto multiply(const Matrix<A>& a, const Matrix<B>& b, Complement<Matrix<M>> mask, const Kept& pruning = {}) {
    return detail::product_of<S, detail::ProductForm::without_mask>(a, b, &mask.of, pruning);
}

/// Aᵀ B where the mask has an entry. Each is a product of two columns, so A is read as it is stored.
template <class S, Value A, Value B, Value M, detail::PruningArgument Kept = detail::NoPruning>
auto multiply(Transposed<A> a, const Matrix<B>& b, const Matrix<M>& mask, const Kept& pruning = {}) {
    return detail::product_of<S, detail::ProductForm::transposed_within_mask>(a.of, b, &mask, pruning);
}

/// Any other form with Aᵀ, which makes the transpose.
template <class S, Value A, Value B, detail::PruningArgument Kept = detail::NoPruning>
auto multiply(Transposed<A> a, const Matrix<B>& b, const Kept& pruning = {}) {
    return multiply<S>(transpose(a.of), b, pruning);
}

template <class S, Value A, Value B, Value M, detail::PruningArgument Kept = detail::NoPruning>
auto multiply(Transposed<A> a, const Matrix<B>& b, Complement<Matrix<M>> mask, const Kept& pruning = {}) {
    return multiply<S>(transpose(a.of), b, mask, pruning);
}

/// C(i, j) = A(rows[i], columns[j]). The indices may be in any order, and repeated; throws if one is out of range.
/// C has the layouts of the two vectors. It is a product with two matrices of indices.
template <Value T>
Matrix<T> submatrix(const Matrix<T>& a, const DenseVector<Index>& rows, const DenseVector<Index>& columns) {
    const detail::CallScope call(Primitive::multiply, 0, true);
    const auto picking = [&](const DenseVector<Index>& indices, const Layout& from) {
        detail::require_same_ranks(from, indices.layout());
        detail::require_indices(from, indices.local());
        return matrix_of_indices(SparseVector(redistribute(indices, detail::layout_on(a.grid(), indices.layout()))),
                                 from);
    };
    const Matrix<T> some_rows = multiply<SemiringOf<detail::Overwrite, Select2nd>>(picking(rows, a.rows()), a);
    return multiply<SemiringOf<detail::Overwrite, Select1st>>(some_rows, transpose(picking(columns, a.columns())));
}

}  // namespace semigrid
