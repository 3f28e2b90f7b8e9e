// SELECT: the entries of a vector or a matrix that pass a test. No form for a vector communicates, and all keep the
// entries' order. On a large operand several threads call the test at once, in no set order, so it must not change what
// they share.
#pragma once

#include <array>
#include <functional>
#include <vector>

#include <semigrid/primitives/containers/sparse_vector.hpp>
#include <semigrid/primitives/detail/entries/entry_function.hpp>
#include <semigrid/primitives/detail/entries/kept_entries.hpp>
#include <semigrid/primitives/detail/storage/slot_set.hpp>

namespace semigrid {
namespace detail {

/// It tests a batch without a branch, and then copies the entries that passed.
template <class T, class Keep, class SlotOf, class ValueOf>
Entries<T> filter_run(std::size_t begin, std::size_t end, Keep keep, SlotOf slot_of, ValueOf value_of) {
    constexpr std::size_t batch = 512;
    std::array<std::size_t, batch> passed;
    Entries<T> found;
    for (std::size_t first = begin; first < end; first += batch) {
        std::size_t count = 0;
        for (std::size_t k = first; k < std::min(first + batch, end); ++k) {
            passed[count] = k;
            count += keep(k) ? 1 : 0;
        }
        if (first == begin && 4 * count > batch) found.reserve(end - begin);
        const std::size_t size = found.size();
        found.resize(size + count);
        Slot* const slots = found.slots.data() + size;
        T* const values = found.values.data() + size;
        for (std::size_t k = 0; k < count; ++k) {
            slots[k] = slot_of(passed[k]);
            values[k] = value_of(passed[k]);
        }
    }
    return found;
}

/// The entries (slot_of(k), value_of(k)), for the k below `count` that pass keep(k).
template <class T, class Keep, class SlotOf, class ValueOf>
SparseVector<T> filter(const Layout& layout, std::size_t count, Keep keep, SlotOf slot_of, ValueOf value_of) {
    const CallScope call(Primitive::select, count);
    SparseVector<T> z(layout);
    Entries<T>& kept = Access::entries(z);
    std::vector<Entries<T>> later(static_cast<std::size_t>(threads_for(count, elementwise_grain) - 1));
    parallel_parts(count, static_cast<int>(later.size()) + 1, [&](int part, std::size_t begin, std::size_t end) {
        (part == 0 ? kept : later[part - 1]) = filter_run<T>(begin, end, keep, slot_of, value_of);
    });
    for (const Entries<T>& part : later) kept.append(part);
    return z;
}

}  // namespace detail

/// The entries x[i] for which test(x[i], y[i]...) holds.
template <Value T, class Test, Dense... Y>
SparseVector<T> select_if(const SparseVector<T>& x, Test test, const Y&... y) {
    (detail::require_same_layout(x.layout(), y.layout(), "select"), ...);
    const auto slots = x.slots();
    const auto values = x.values();
    auto z = detail::filter<T>(
        x.layout(), slots.size(), [&](std::size_t k) { return test(values[k], y[slots[k]]...); },
        [&](std::size_t k) { return slots[k]; }, [&](std::size_t k) { return values[k]; });
    detail::Access::facts(z) = detail::Access::facts(x);
    detail::Access::facts(z).size = detail::GlobalFacts::unknown;
    return z;
}

/// The paper's SELECT: the entries x[i] for which test(y[i]) holds.
template <Value T, Dense Y, class Test>
SparseVector<T> select(const SparseVector<T>& x, const Y& y, Test test) {
    return select_if(
        x, [&](const T&, const ValueOf<Y>& value) { return test(value); }, y);
}

/// The entries x[i] for which mask[i] is true.
template <Value T, Dense Mask>
SparseVector<T> select(const SparseVector<T>& x, const Mask& mask) {
    return select(x, mask, [](bool admitted) { return admitted; });
}

/// The entries x[i] at which the mask has an entry, in time that follows the entries of the two.
template <Value T, Value M>
SparseVector<T> select(const SparseVector<T>& x, const SparseVector<M>& mask) {
    const detail::CallScope call(Primitive::select, x.slots().size());
    return select(x, detail::SlotSet(mask.layout(), mask.slots()));
}

/// The same where it has none.
template <Value T, Value M>
SparseVector<T> select(const SparseVector<T>& x, Complement<SparseVector<M>> mask) {
    const detail::CallScope call(Primitive::select, x.slots().size());
    return select(x, detail::SlotSet(mask.of.layout(), mask.of.slots()), std::logical_not{});
}

/// The entries y[i] of a dense vector for which test(y[i], more[i]...) holds.
template <Dense Y, class Test, Dense... More>
SparseVector<ValueOf<Y>> select_if(const Y& y, Test test, const More&... more) {
    (detail::require_same_layout(y.layout(), more.layout(), "select"), ...);
    const auto slot = [](std::size_t k) { return static_cast<Slot>(k); };
    return detail::filter<ValueOf<Y>>(
        y.layout(), y.layout().local_size(), [&](std::size_t k) { return test(y[slot(k)], more[slot(k)]...); }, slot,
        [&](std::size_t k) { return y[slot(k)]; });
}

/// The entries for which test(A(i, j), i, j, y[i]...) holds, with the vectors and indices as for `transform`. The
/// result has A's layouts. Collective if there is a vector.
template <Value T, class Test, class... Vectors>
Matrix<T> select_if(const Matrix<T>& matrix, Test test, const Vectors&... vectors) {
    const detail::CallScope call(Primitive::select, static_cast<std::size_t>(matrix.local_entries()), true);
    const auto as_bool = [&test]<class... Arguments>(const Arguments&... arguments)
        -> std::enable_if_t<std::invocable<const Test&, const Arguments&...>, bool> { return test(arguments...); };
    const Buffer<bool> kept = detail::value_of_each_entry(matrix, as_bool, vectors...);
    return {matrix.rows(), matrix.columns(), detail::flagged_entries(storage_of(matrix), kept.data())};
}

}  // namespace semigrid
