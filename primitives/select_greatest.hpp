// SELECT of the k greatest. Among equal values the lower index wins, and a NaN is less than any number. Collective.
#pragma once

#include <semigrid/primitives/select.hpp>
#include <semigrid/primitives/sortperm.hpp>
#include <semigrid/primitives/transform.hpp>

namespace semigrid {
namespace detail {

inline std::size_t checked_count(Index k) {
    if (k < 0) throw Error("cannot keep the " + std::to_string(k) + " greatest entries");
    return static_cast<std::size_t>(k);
}

/// The `most` greatest of each column, where no block has more of it.
template <class T>
Matrix<T> greatest_of_all_blocks(const Matrix<T>& matrix, std::size_t most) {
    if (matrix.grid().rows() == 1 || most >= static_cast<std::size_t>(matrix.rows().size())) return matrix;
    const auto makes_the_cut = [](const T& value, Index row, Index, const Cutoff<T>& cutoff) {
        return !cutoff.is_set || !(cutoff.last < Standing<T>{{value}, row});
    };
    return select_if(matrix, makes_the_cut, by_column(column_cutoffs(matrix, most)));
}

}  // namespace detail

/// The k greatest entries of x, or all if there are no more.
template <Value T>
SparseVector<T> select_greatest(SparseVector<T> x, Index k) {
    const Layout& layout = x.layout();
    const detail::CallScope call(Primitive::select, x.slots().size(), layout.grid().team().size() > 1);
    detail::keep_greatest(detail::Access::entries(x), 0, detail::checked_count(k),
                          [](Slot slot) { return Index{slot}; });
    detail::Access::facts(x) = {};
    if (layout.is_undivided()) return x;
    const auto places = sortperm(transform(x, [](const T& value) { return detail::Falling<T>{value}; }));
    return select(x, select_if(places, [k](Index place) { return place < k; }));
}

/// The k greatest entries of each column.
template <Value T>
Matrix<T> select_greatest(const Matrix<T>& matrix, Index k) {
    const std::size_t most = detail::checked_count(k);
    const detail::CallScope call(Primitive::select, static_cast<std::size_t>(matrix.local_entries()), true);
    const detail::SideIndices rows(matrix.rows(), Side::rows);
    auto block = detail::with_columns_edited(storage_of(matrix), [&](detail::Entries<T>& column, std::size_t first) {
        detail::keep_greatest(column, first, most, rows.reader());
    });
    return detail::greatest_of_all_blocks(Matrix<T>(matrix.rows(), matrix.columns(), std::move(block)), most);
}

}  // namespace semigrid
