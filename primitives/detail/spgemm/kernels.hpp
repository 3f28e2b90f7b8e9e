// One column of a product of two blocks at a time. Each thread has a kernel of its own.
//
// ColumnProduct is Gustavson's method. MaskedColumnProduct and DotProducts are the masked sparse accumulator and the
// inner product of Milaković et al., "Parallel Algorithms for Masked Sparse Matrix-Matrix Products" (ICPP 2022). No
// kernel calls the semiring for an entry that the mask refuses, and all add in the order of the inner positions.
#pragma once

#include <semigrid/primitives/containers/sparse_vector.hpp>
#include <semigrid/primitives/detail/construct/sort_column.hpp>
#include <semigrid/primitives/detail/exact_zero.hpp>
#include <semigrid/primitives/detail/opaque.hpp>
#include <semigrid/primitives/detail/spgemm/sort_rows.hpp>
#include <semigrid/primitives/detail/storage/storage.hpp>
#include <semigrid/semirings/semirings.hpp>

namespace semigrid::detail {

/// Asks for the columns of `a` that the entries of `visits` after the k-th will lead to.
template <class A>
[[gnu::always_inline]] inline void prefetch_visits(const Pattern& a, const A* values, const Pattern& visits, Slot k) {
    constexpr Slot ahead = 6;
    if (k + 2 * ahead >= visits.entries) return;
    __builtin_prefetch(a.starts + visits.rows[k + 2 * ahead]);
    const Slot first = a.starts[visits.rows[k + ahead]];
    __builtin_prefetch(a.rows + first);
    __builtin_prefetch(a.rows + first + 15);
    if (values == nullptr) return;
    __builtin_prefetch(values + first);
    __builtin_prefetch(values + first + 7);
}

/// Calls found(position in `many`, position in `few`) for the rows that both have. It costs only the logarithm of
/// `many`.
template <class Found>
void search_common_rows(std::span<const Slot> many, std::span<const Slot> few, Found found) {
    auto next = many.begin();
    for (Slot k = 0; k < std::ssize(few); ++k) {
        next = std::lower_bound(next, many.end(), few[k]);
        if (next != many.end() && *next == few[k]) found(static_cast<Slot>(next - many.begin()), k);
    }
}

/// A hub's column is searched, and not walked.
inline bool search_pays(Slot many, Slot few) { return many / 32 > few; }

/// A row's sum, which is that of the column `stamp`. The stamp ~j marks a row of the mask's column j.
template <class Y>
struct Cell {
    Y sum;
    Slot stamp = std::numeric_limits<Slot>::min();
};

/// A B, without the entries of `refused` if there is one.
template <class S, class A, class B, class Y = Product<S, A, B>>
class ColumnProduct {
public:
    ColumnProduct(const Storage<A>& a, const Storage<B>& b, const Pattern* refused)
        : a_(a),
          b_(b),
          refused_(refused),
          cells_(static_cast<std::size_t>(a.pattern.row_count), {empty_sum()}),
          rows_(cells_.size() + overrun + 1) {}

    void operator()(Slot column, Entries<Y>& product) {
        const std::size_t count = refused_ == nullptr ? accumulate<false>(column) : accumulate<true>(column);
        sort_rows(rows_.data(), count);
        const std::size_t first = product.size();
        product.resize(first + count);
        Cell<Y>* const cells = cells_.data();
        const Slot* const rows = rows_.data();
        Slot* const to_rows = product.slots.data() + first;
        Y* const to_sums = product.values.data() + first;
        for (std::size_t k = 0; k < count; ++k) {
            to_rows[k] = rows[k];
            to_sums[k] = std::exchange(cells[rows[k]].sum, empty_sum());
        }
    }

private:
    static Y empty_sum() {
        if constexpr (HasExactZero<S, Y>) return exact_zero<S, Y>();
        return {};
    }

    template <bool HasMask>
    std::size_t accumulate(Slot column) {
        const Pattern a = a_.pattern;
        const Pattern b = b_.pattern;
        const A* const a_values = a_.values;
        Cell<Y>* const cells = cells_.data();
        Slot* const rows = rows_.data();
        if constexpr (HasMask) {
            for (const Slot row : refused_->column(column)) cells[row].stamp = ~column;
        }
        std::size_t count = 0;
        for (Slot in_b = b.starts[column]; in_b < b.starts[column + 1]; ++in_b) {
            prefetch_visits(a, a_values, b, in_b);
            const B factor = b_.values[in_b];
            for (Slot k = a.starts[b.rows[in_b]], stop = a.starts[b.rows[in_b] + 1]; k < stop; ++k) {
                const Slot row = a.rows[k];
                Cell<Y>& cell = cells[row];
                if (HasMask && cell.stamp == ~column) continue;
                const Y term = S::multiply(a_values[k], factor);
                const bool is_new = cell.stamp != column;
                // With an exact zero there is no branch to mispredict.
                cell.sum = !HasExactZero<S, Y> && is_new ? term : static_cast<Y>(S::add(cell.sum, term));
                cell.stamp = column;
                rows[count] = row;
                count += static_cast<std::size_t>(is_new);
            }
        }
        return count;
    }

    const Storage<A>& a_;
    const Storage<B>& b_;
    const Pattern* refused_;
    Buffer<Cell<Y>> cells_;
    Buffer<Slot> rows_;
};

/// A B at the entries of a mask.
template <class S, class A, class B, class Y = Product<S, A, B>>
class MaskedColumnProduct {
public:
    MaskedColumnProduct(const Storage<A>& a, const Storage<B>& b, const Pattern& mask)
        : a_(a), b_(b), mask_(mask), cells_(static_cast<std::size_t>(a.pattern.row_count), {}) {}

    void operator()(Slot column, Entries<Y>& product) {
        const std::span<const Slot> admitted = mask_.column(column);
        if (admitted.empty()) return;
        const Pattern a = a_.pattern;
        const Pattern b = b_.pattern;
        Cell<Y>* const cells = cells_.data();
        for (const Slot row : admitted) cells[row].stamp = ~column;
        for (Slot in_b = b.starts[column]; in_b < b.starts[column + 1]; ++in_b) {
            prefetch_visits(a, a_.values, b, in_b);
            const Slot inner = b.rows[in_b];
            const auto add = [&, values = a_.values, factor = b_.values[in_b]](Slot k) {
                Cell<Y>& cell = cells[a.rows[k]];
                if (cell.stamp != column && cell.stamp != ~column) return;
                const Y term = S::multiply(values[k], factor);
                cell = {cell.stamp == column ? static_cast<Y>(S::add(cell.sum, term)) : term, column};
            };
            if (search_pays(a.length(inner), mask_.length(column))) {
                search_common_rows(a.column(inner), admitted, [&](Slot k, Slot) { add(a.starts[inner] + k); });
            } else {
                for (Slot k = a.starts[inner], stop = a.starts[inner + 1]; k < stop; ++k) add(k);
            }
        }
        for (const Slot row : admitted) {
            if (cells[row].stamp == column) product.push_back(row, cells[row].sum);
        }
    }

private:
    const Storage<A>& a_;
    const Storage<B>& b_;
    const Pattern& mask_;
    Buffer<Cell<Y>> cells_;
};

/// Aᵀ B at the entries of a mask. The entry (i, j) is column i of A times column j of B.
template <class S, class A, class B, class Y = Product<S, A, B>>
class DotProducts {
public:
    DotProducts(const Storage<A>& a, const Storage<B>& b, const Pattern& mask)
        : a_(a), b_(b), mask_(mask), marks_(static_cast<std::size_t>(b.pattern.row_count), 0) {}

    void operator()(Slot column, Entries<Y>& product) {
        const Pattern a = a_.pattern;
        const Pattern mask = mask_;
        const std::span<const Slot> inners = b_.pattern.column(column);
        if (inners.empty() || mask.length(column) == 0) return;
        Mark* const marks = marks_.data();
        for (Slot k = 0; k < std::ssize(inners); ++k) marks[inners[k]] = static_cast<Mark>(only_counts ? 1 : k + 1);
        std::size_t count = product.size();
        product.reserve(count + mask.length(column));
        Slot* const rows = product.slots.data();
        Y* const sums = product.values.data();
        const B* const factors = b_.values + b_.pattern.starts[column];
        for (Slot in_mask = mask.starts[column], end = mask.starts[column + 1]; in_mask < end; ++in_mask) {
            prefetch_visits(a, only_counts ? nullptr : a_.values, mask, in_mask);
            const Slot row = mask.rows[in_mask];
            const std::span<const Slot> theirs = a.column(row);
            Y sum{};
            bool has_sum = false;
            const auto add = [&, values = a_.values + a.starts[row]](Slot in_a, Slot in_b) {
                const Y term = S::multiply(values[in_a], factors[in_b]);
                sum = std::exchange(has_sum, true) ? static_cast<Y>(S::add(sum, term)) : term;
            };
            if (search_pays(a.length(row), static_cast<Slot>(inners.size()))) {
                search_common_rows(theirs, inners, add);
            } else if constexpr (only_counts) {
                for (const Slot inner : theirs) sum += opaque(marks[inner]);
                has_sum = sum > 0;
            } else {
                for (Slot k = 0; k < std::ssize(theirs); ++k) {
                    if (const Mark mark = marks[theirs[k]]; mark != 0) add(k, mark - 1);
                }
            }
            rows[count] = row;
            sums[count] = sum;
            count += static_cast<std::size_t>(has_sum);
        }
        product.resize(count);
        for (const Slot inner : inners) marks[inner] = 0;
    }

private:
    static constexpr bool only_counts = std::same_as<S, PlusOne>;
    using Mark = std::conditional_t<only_counts, std::uint8_t, Slot>;  // 1 + a row's place in B's column, or just 1

    const Storage<A>& a_;
    const Storage<B>& b_;
    const Pattern& mask_;
    Buffer<Mark> marks_;
};

}  // namespace semigrid::detail
