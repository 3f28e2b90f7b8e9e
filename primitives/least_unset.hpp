#pragma once

#include <optional>

#include <semigrid/primitives/containers/labels.hpp>
#include <semigrid/primitives/parallel/local_sort.hpp>
#include <semigrid/primitives/reduce.hpp>

namespace semigrid {

/// REDUCE (min) of (key[i], i) over the indices without a label, for a caller that asks again and again while the
/// labels grow: all calls together cost one sort. Refers to both operands.
template <Dense Y, Value T>
class LeastUnset {
public:
    LeastUnset(const Y& key, const Labels<T>& labels) : key_(key), labels_(labels) {
        detail::require_same_layout(key.layout(), labels.layout(), "LeastUnset");
    }

    LeastUnset(const Y&&, const Labels<T>&) = delete;

    /// Nothing once all have a label. A label that one call sees must stay for the later ones. Collective.
    std::optional<Index> next() {
        const Layout& layout = labels_.layout();
        const Communicator& team = layout.grid().team();
        const detail::CallScope call(Primitive::reduce, calls_ < 2 ? layout.local_size() : 1, team.size() > 1);
        Candidate least = Min::identity<Candidate>();
        // Most graphs are connected, and for them a scan is enough.
        if (++calls_ == 1) for_each_unset([&](const Candidate& candidate) { least = Min::add(least, candidate); });
        if (calls_ == 2) {
            for_each_unset([&](const Candidate& candidate) { queue_.push_back(candidate); });
            sort_by_lead(
                queue_, [](const Candidate& c) { return leading_bits(c); }, std::less{});
        }
        while (head_ < queue_.size() && labels_.contains(static_cast<Slot>(queue_[head_].index))) ++head_;
        if (head_ < queue_.size()) least = queue_[head_];
        if (least.index != none) least.index = layout.index(static_cast<Slot>(least.index));
        least = team.all_reduce<Min>(least);
        return least.index != none ? std::optional(least.index) : std::nullopt;
    }

private:
    using Candidate = Indexed<ValueOf<Y>>;  // holds a slot, which orders a piece as the index does
    static constexpr Index none = std::numeric_limits<Index>::max();

    template <class Visit>
    void for_each_unset(Visit visit) const {
        detail::Access::marks(labels_).piece.bits.for_each_clear(0, labels_.layout().local_size(), [&](Slot slot) {
            visit(Candidate{key_[slot], slot});
        });
    }

    const Y& key_;
    const Labels<T>& labels_;
    Index calls_ = 0;
    Buffer<Candidate> queue_;
    std::size_t head_ = 0;
};

}  // namespace semigrid
