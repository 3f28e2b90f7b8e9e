#pragma once

#include <algorithm>
#include <array>
#include <limits>
#include <span>
#include <string>
#include <utility>

#include <semigrid/primitives/containers/dense_vector.hpp>
#include <semigrid/primitives/parallel/counters.hpp>

namespace semigrid {

template <Value T>
class SparseVector;

namespace detail {

/// One rank's entries of a sparse vector, in any order, each slot at most once.
template <class T>
struct Entries {
    Buffer<Slot> slots;
    Buffer<T> values;

    std::size_t size() const { return slots.size(); }
    void reserve(std::size_t count) {
        slots.reserve(count);
        values.reserve(count);
    }
    void resize(std::size_t count) {
        slots.resize(count);
        values.resize(count);
    }
    void push_back(Slot slot, const T& value) {
        slots.push_back(slot);
        values.push_back(value);
    }
    void append(const Entries& more) {
        slots.append(more.slots);
        values.append(more.values);
    }

    /// Of the entries from `first` on, keeps those for which keep(k) holds, in their order.
    template <class Keep>
    void keep_from(std::size_t first, Keep keep) {
        std::size_t count = first;
        for (std::size_t k = first; k < size(); ++k) {
            const bool is_kept = keep(k);
            slots[count] = slots[k];
            values[count] = values[k];
            count += static_cast<std::size_t>(is_kept);
        }
        resize(count);
    }
};

/// Whole numbers that keep their order as an Index.
template <class T>
concept FitsIndex = std::integral<T> && std::numeric_limits<T>::digits <= std::numeric_limits<Index>::digits;

/// What all members know of a vector without asking each other. The primitives choose their paths by it.
struct GlobalFacts {
    static constexpr Index unknown = -1;
    Index size = unknown;
    // If width is positive, the values lie in [lowest, lowest + width).
    Index lowest = 0;
    Index width = 0;
    // If positive, no value occurs more often, but for too few entries to fill a rank. If 1, the values are distinct.
    Index most_repeats = 0;
    // If positive, the sizes of the frontier whose product it is, and of the frontier before that.
    std::array<Index, 2> earlier_sizes{};

    /// The size, or else what it is if the frontiers go on growing as they did, or else `otherwise`.
    Index size_or_guess(Index otherwise) const {
        if (size != unknown) return size;
        const auto [last, before] = earlier_sizes;
        if (before == 0) return otherwise;
        return static_cast<Index>(std::min<Wide>(Wide(last) * std::max(last, before) / before, otherwise));
    }

    bool has_short_range() const { return width > 0 && width < std::numeric_limits<Slot>::max(); }
};

/// The primitives' way in to the private parts of vectors.
struct Access {
    template <class Vector>
    static auto& entries(Vector& x) {
        return x.entries_;
    }
    template <class Vector>
    static auto& facts(Vector& x) {
        return x.facts_;
    }
    template <class Labels>
    static auto& marks(Labels& labels) {
        return labels.marks_;
    }
    template <class Labels>
    static auto& time(Labels& labels) {
        return labels.time_;
    }
};

inline void require_index(const Layout& layout, Index index) {
    if (index >= 0 && index < layout.size()) return;
    throw Error("index " + std::to_string(index) + " is outside a vector of " + std::to_string(layout.size()) +
                " entries");
}

}  // namespace detail

/// A distributed vector with values at some indices. Each rank keeps its entries in the order in which they were
/// made, not by index: an order by value is what makes SPMSPV and SORTPERM fast.
template <Value T>
class SparseVector {
public:
    /// No entries.
    explicit SparseVector(const Layout& layout) : layout_(layout) {}

    /// One entry. Every rank gives the same arguments. No communication.
    SparseVector(const Layout& layout, Index index, const T& value) : layout_(layout), facts_{1} {
        detail::require_index(layout, index);
        if constexpr (detail::FitsIndex<T>) facts_ = {.size = 1, .lowest = value, .width = 1, .most_repeats = 1};
        const auto [rank, slot] = layout.locate(index);
        if (rank == layout.grid().rank()) entries_.push_back(slot, value);
    }

    /// An entry at every index of `y`, which several threads may read at once. No communication.
    template <Dense Y>
    explicit SparseVector(const Y& y) : layout_(y.layout()), facts_{y.layout().size()} {
        const detail::CallScope call(Primitive::other, layout_.local_size());
        entries_.resize(layout_.local_size());
        parallel_for(entries_.size(), [&](std::size_t k) {
            entries_.slots[k] = static_cast<Slot>(k);
            entries_.values[k] = y[static_cast<Slot>(k)];
        });
    }

    const Layout& layout() const { return layout_; }

    /// The number of entries on all ranks. Collective; it communicates at most once, and not if SORTPERM gave the
    /// vector or SPMSPV has multiplied it.
    Index size() const {
        if (facts_.size == detail::GlobalFacts::unknown || layout_.grid().has_idle_ranks()) {
            const Communicator& team = layout_.grid().team();
            facts_.size = static_cast<Index>(entries_.size());
            if (team.size() > 1) {
                const detail::CallScope call(Primitive::reduce, 0, true);
                facts_.size = team.all_reduce<Plus>(facts_.size);
            }
        }
        return facts_.size;
    }

    /// Collective.
    bool empty() const { return size() == 0; }

    /// This rank's entries: values()[k] stands at the index layout().index(slots()[k]).
    std::span<const Slot> slots() const { return entries_.slots; }
    std::span<const T> values() const { return entries_.values; }

private:
    friend struct detail::Access;

    Layout layout_;
    detail::Entries<T> entries_;
    mutable detail::GlobalFacts facts_;
};

template <Dense Y>
SparseVector(const Y&) -> SparseVector<ValueOf<Y>>;

namespace detail {

/// x's facts, with the range of its values and its size measured if the range is not known. A range of 2^63 or more
/// stays unknown. Collective over the members.
template <FitsIndex T>
GlobalFacts facts_with_range(const SparseVector<T>& x) {
    if (Access::facts(x).width > 0) return Access::facts(x);
    struct Summary {
        Index size = 0;
        Index lowest = std::numeric_limits<Index>::max();
        Index highest = std::numeric_limits<Index>::min();
        static Summary add(const Summary& a, const Summary& b) {
            return {a.size + b.size, std::min(a.lowest, b.lowest), std::max(a.highest, b.highest)};
        }
    };
    Summary mine;
    for (const Index value : x.values()) mine = Summary::add(mine, {1, value, value});
    const Summary all = x.layout().grid().members().template all_reduce<Summary>(mine);
    if (all.size == 0) return {.size = 0, .lowest = 0, .width = 1, .most_repeats = 1};
    const auto span = static_cast<std::uint64_t>(all.highest) - static_cast<std::uint64_t>(all.lowest);
    const Index width = span < std::numeric_limits<Index>::max() ? static_cast<Index>(span) + 1 : 0;
    return {.size = all.size, .lowest = all.lowest, .width = width, .most_repeats = all.size};
}

}  // namespace detail

}  // namespace semigrid
