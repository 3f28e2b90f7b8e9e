// The union and the intersection of two blocks of one shape, by merging their columns.
#pragma once

#include <semigrid/primitives/detail/construct/by_columns.hpp>

namespace semigrid::detail {

/// both(a's value, b's) where both have an entry. If KeepsSingles, the entries that one alone has too.
template <class C, bool KeepsSingles, class A, class B, class Both>
Storage<C> merged(const Storage<A>& a, const Storage<B>& b, Both both) {
    const auto merge = [&](Slot column, Entries<C>& entries) {
        Slot in_a = a.pattern.starts[column];
        Slot in_b = b.pattern.starts[column];
        const Slot a_end = a.pattern.starts[column + 1];
        const Slot b_end = b.pattern.starts[column + 1];
        constexpr Slot no_row = std::numeric_limits<Slot>::max();
        while (KeepsSingles ? in_a < a_end || in_b < b_end : in_a < a_end && in_b < b_end) {
            const Slot a_row = in_a < a_end ? a.pattern.rows[in_a] : no_row;
            const Slot b_row = in_b < b_end ? b.pattern.rows[in_b] : no_row;
            if (a_row == b_row) {
                entries.push_back(a_row, both(a.values[in_a], b.values[in_b]));
            } else if constexpr (KeepsSingles) {
                entries.push_back(std::min(a_row, b_row), a_row < b_row ? a.values[in_a] : b.values[in_b]);
            }
            in_a += static_cast<Slot>(a_row <= b_row);
            in_b += static_cast<Slot>(b_row <= a_row);
        }
    };
    const Pattern& larger = a.pattern.entries > b.pattern.entries ? a.pattern : b.pattern;
    return block_by_columns<C>(larger.row_count, runs_of_equal_entries(larger), most_block_entries,
                               [&] { return merge; });
}

template <class M, class T>
Storage<T> union_of(const Storage<T>& a, const Storage<T>& b) {
    return merged<T, true>(a, b, [](const T& x, const T& y) -> T { return M::add(x, y); });
}

template <class S, class A, class B>
Storage<Product<S, A, B>> intersection_of(const Storage<A>& a, const Storage<B>& b) {
    return merged<Product<S, A, B>, false>(a, b, [](const A& x, const B& y) { return S::multiply(x, y); });
}

}  // namespace semigrid::detail
