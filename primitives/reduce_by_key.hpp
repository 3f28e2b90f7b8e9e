// REDUCE by key, over a stream or a vector. Memory follows the keys that occur, and not their range.
#pragma once

#include <functional>
#include <vector>

#include <semigrid/primitives/detail/storage/term_batches.hpp>
#include <semigrid/primitives/parallel/counters.hpp>
#include <semigrid/primitives/parallel/exchange.hpp>
#include <semigrid/primitives/parallel/local_sort.hpp>
#include <semigrid/primitives/parallel/per_thread.hpp>
#include <semigrid/primitives/parallel/shares.hpp>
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

    /// Adds term_of(item) for each of a random-access range of items. A term is an Indexed<T> whose index is its key,
    /// which must be in range. An empty optional leaves the item out. Any threads may call it at once.
    template <std::ranges::random_access_range Items, class TermOf = std::identity>
    void add(const Items& items, TermOf term_of = {}) {
        Lane& lane = lanes_.mine(keys_);
        const bool is_timed = std::ranges::size(items) > detail::CallScope::brief_entries;
        const double started = is_timed ? wall_seconds() : 0;
        lane.terms.add(items, term_of);
        lane.items += std::ranges::ssize(items);
        if (is_timed) lane.seconds += wall_seconds() - started;
    }

    /// How many items this rank has been given, while no thread adds.
    Index local_items() {
        Index items = 0;
        lanes_.for_each([&](const Lane& lane) { items += lane.items; });
        return items;
    }

    /// The sums of the keys for which owner_of(key) is this rank, by ascending key. Call it once. Collective.
    template <class OwnerOf>
    Buffer<Indexed<T>> finish(OwnerOf owner_of) {
        const detail::CallScope call(Primitive::reduce, 0, true);
        if (call.is_outermost()) book_adding();
        Buffer<Indexed<T>> sums;
        agree(comm_, [&] {
            lanes_.for_each([&](Lane& lane) { lane.terms.move_to(sums); });
            combine(sums);
        });
        if (comm_.size() == 1) return sums;
        sums = deliver(comm_, std::move(sums), [&](const Indexed<T>& sum) { return owner_of(sum.index); });
        agree(comm_, [&] { combine(sums); });
        return sums;
    }

    /// As `finish`, where few ranks own the keys. Each rank first finishes a run of the keys, so an owner gets a key
    /// once and not from every rank.
    template <class OwnerOf>
    Buffer<Indexed<T>> finish_on_few(OwnerOf owner_of) {
        Buffer<Indexed<T>> sums = finish_in_runs();
        const detail::CallScope call(Primitive::reduce, 0, true);
        return deliver(comm_, std::move(sums), [&](const Indexed<T>& sum) { return owner_of(sum.index); });
    }

    /// All the sums, on every rank.
    std::vector<Indexed<T>> finish_on_all() {
        const Buffer<Indexed<T>> sums = finish_in_runs();
        const detail::CallScope call(Primitive::reduce, 0, true);
        return join_shares(comm_, std::vector(sums.begin(), sums.end()));
    }

    Buffer<Indexed<T>> finish_on_rank_0() {
        return finish_on_few([](Index) { return 0; });
    }

private:
    struct Lane {
        explicit Lane(Index keys) : terms(keys) {}
        detail::TermBatches<M, T> terms;
        Index items = 0;
        double seconds = 0;
    };

    /// The threads have added side by side, so the slowest counts.
    void book_adding() {
        double seconds = 0;
        lanes_.for_each([&](const Lane& lane) { seconds = std::max(seconds, lane.seconds); });
        detail::current_counter().compute_seconds += seconds;
        detail::current_counter().work += local_items();
    }

    Buffer<Indexed<T>> finish_in_runs() {
        return finish(
            [keys_a_rank = keys_ / comm_.size() + 1](Index key) { return static_cast<int>(key / keys_a_rank); });
    }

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
    PerThread<Lane> lanes_;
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
        sums.add(terms.values());
    });
    SparseVector<Total<M, T>> z(keys);
    for (const auto& [sum, index] : sums.finish([&](Index index) { return keys.locate(index).rank; }))
        detail::Access::entries(z).push_back(keys.locate(index).slot, sum);
    return z;
}

}  // namespace semigrid
