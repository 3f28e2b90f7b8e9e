// REDUCE by key, over a stream or a vector. Memory follows the keys that occur, and not their range.
#pragma once

#include <span>

#include <semigrid/primitives/detail/storage/sum_table.hpp>
#include <semigrid/primitives/parallel/counters.hpp>
#include <semigrid/primitives/parallel/exchange.hpp>
#include <semigrid/primitives/parallel/local_sort.hpp>
#include <semigrid/primitives/parallel/per_thread.hpp>
#include <semigrid/primitives/transform.hpp>

namespace semigrid {

/// Folds values by key with the monoid M, on any communicator. A rank holds, and sends, one sum for each key it meets.
template <class M, Value T>
class ReduceByKey {
public:
    static_assert(check_monoid<M, T>());

    /// Keys run from 0 to keys - 1.
    ReduceByKey(const Communicator& comm, Index keys) : comm_(comm), keys_(keys) {}

    const Communicator& communicator() const { return comm_; }

    /// A term's index is its key, which must be in range. Any threads may call it at once. Batches of a few hundred
    /// let it overlap its cache misses.
    void add(std::span<const Indexed<T>> terms) { tables_.mine(keys_).add(terms); }

    /// The sums of the keys for which owner_of(key) is this rank, by ascending key. Call it once. Collective.
    template <class OwnerOf>
    Buffer<Indexed<T>> finish(OwnerOf owner_of) {
        const detail::CallScope call(Primitive::reduce, 0, true);
        Buffer<Indexed<T>> sums;
        agree(comm_, [&] {
            tables_.for_each([&](auto& table) { table.move_to(sums); });
            combine(sums);
        });
        detail::current_counter().work += static_cast<Index>(sums.size());
        if (comm_.size() == 1) return sums;
        sums = deliver(comm_, std::move(sums), [&](const Indexed<T>& sum) { return owner_of(sum.index); });
        agree(comm_, [&] { combine(sums); });
        return sums;
    }

    /// As `finish`, where few ranks own the keys. Each rank first finishes a run of the keys, so an owner gets a key
    /// once and not from every rank.
    template <class OwnerOf>
    Buffer<Indexed<T>> finish_on_few(OwnerOf owner_of) {
        const detail::CallScope call(Primitive::reduce, 0, true);
        const Index keys_a_rank = keys_ / comm_.size() + 1;
        return deliver(comm_, finish([&](Index key) { return static_cast<int>(key / keys_a_rank); }),
                       [&](const Indexed<T>& sum) { return owner_of(sum.index); });
    }

    Buffer<Indexed<T>> finish_on_rank_0() {
        return finish_on_few([](Index) { return 0; });
    }

private:
    static void combine(Buffer<Indexed<T>>& sums) {
        sort_by_lead(
            sums, [](const Indexed<T>& sum) { return static_cast<std::uint64_t>(sum.index); },
            [](const Indexed<T>& a, const Indexed<T>& b) { return a.index < b.index; });
        std::size_t kept = 0;
        for (const Indexed<T>& sum : sums) {
            if (kept > 0 && sums[kept - 1].index == sum.index) {
                sums[kept - 1].value = M::add(sums[kept - 1].value, sum.value);
            } else {
                sums[kept++] = sum;
            }
        }
        sums.resize(kept);
    }

    Communicator comm_;
    Index keys_;
    PerThread<detail::SumTable<M, T>> tables_;
};

/// z[k] = the sum of the x[i] whose key[i] is k, for the keys that occur. z is on the layout `keys`. Throws if a key is
/// out of its range. Collective.
template <class M, Value T, Dense Key>
SparseVector<Total<M, T>> reduce_by_key(const SparseVector<T>& x, const Key& key, const Layout& keys) {
    const detail::CallScope call(Primitive::reduce, x.slots().size(), true);
    const auto terms = transform(
        x,
        [](const T& value, Index own_key) {
            return Indexed<Total<M, T>>{value, own_key};
        },
        key);
    ReduceByKey<M, Total<M, T>> sums(keys.grid().team(), keys.size());
    agree(sums.communicator(), [&] {
        for (const auto& term : terms.values()) detail::require_index(keys, term.index);
        constexpr std::size_t batch = 512;
        for (std::size_t first = 0; first < terms.values().size(); first += batch)
            sums.add(terms.values().subspan(first, std::min(batch, terms.values().size() - first)));
    });
    SparseVector<Total<M, T>> z(keys);
    for (const auto& [sum, index] : sums.finish([&](Index index) { return keys.locate(index).rank; }))
        detail::Access::entries(z).push_back(keys.locate(index).slot, sum);
    return z;
}

}  // namespace semigrid
