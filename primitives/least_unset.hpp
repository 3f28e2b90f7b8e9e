#pragma once

#include <optional>

#include <semigrid/primitives/containers/labels.hpp>
#include <semigrid/primitives/parallel/local_sort.hpp>
#include <semigrid/primitives/reduce.hpp>

namespace semigrid {

/// REDUCE (min) of (key[i], i) over the indices without a label, for a caller that asks again and again while the
/// labels grow: all calls together cost a few scans, and one sort at most. Refers to both operands.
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
        const detail::CallScope call(Primitive::reduce, scans_ == 0 ? layout.local_size() : 1, team.size() > 1);
        while (head_ < queue_.size() && labels_.contains(static_cast<Slot>(queue_[head_].index))) ++head_;
        if (head_ == queue_.size() && scans_ <= scans_before_a_sort) fill_queue();
        Candidate least = head_ < queue_.size() ? queue_[head_] : Min::identity<Candidate>();
        if (least.index != none) least.index = layout.index(static_cast<Slot>(least.index));
        least = team.all_reduce<Min>(least);
        return least.index != none ? std::optional(least.index) : std::nullopt;
    }

private:
    using Candidate = Indexed<ValueOf<Y>>;  // holds a slot, which orders a piece as the index does
    static constexpr int scans_before_a_sort = 4;
    static constexpr Index none = std::numeric_limits<Index>::max();

    /// Most graphs are connected, or their components' least keys are a few. So the first scan takes one index, the
    /// next ones take those of the least key, and only the last takes all and sorts them.
    void fill_queue() {
        queue_.clear();
        head_ = 0;
        const int scan = scans_++;
        for_each_unset([&](const Candidate& candidate) {
            if (scan < scans_before_a_sort && !queue_.empty()) {
                if (ascends_to(candidate.value, queue_[0].value)) {
                    queue_.clear();
                } else if (scan == 0 || ascends_to(queue_[0].value, candidate.value)) {
                    return;
                }
            }
            queue_.push_back(candidate);
        });
        if (scan == scans_before_a_sort) sort_by_lead(queue_);
    }

    template <class Visit>
    void for_each_unset(Visit visit) const {
        detail::Access::marks(labels_).piece.bits.for_each_clear(0, labels_.layout().local_size(), [&](Slot slot) {
            visit(Candidate{key_[slot], slot});
        });
    }

    const Y& key_;
    const Labels<T>& labels_;
    int scans_ = 0;
    Buffer<Candidate> queue_;
    std::size_t head_ = 0;
};

}  // namespace semigrid
