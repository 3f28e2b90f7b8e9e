#pragma once

#include <semigrid/primitives/containers/sparse_vector.hpp>
#include <semigrid/primitives/detail/storage/marks.hpp>

namespace semigrid {

/// A vector that a traversal fills, each index once: `set` writes it and `unset` masks SPMSPV with it.
/// It is a bitmap and a log, so SET writes no scattered values and a trial sweep is undone in O(its size).
template <Value T>
class Labels {
public:
    /// A moment to which `rollback` returns. It is stale once a rollback has gone back beyond it.
    struct Checkpoint {
        std::size_t labels = 0;  ///< on this rank
        Index time = 0;          ///< counts the calls of `set` and `rollback`, so all ranks agree on it
    };

    explicit Labels(const Layout& layout) : layout_(layout) {
        marks_.piece = detail::KernelMask(layout.local_size());
        entries_.reserve(layout.local_size() + 1);
    }

    const Layout& layout() const { return layout_; }

    /// Whether this rank's `slot` has a label.
    bool contains(Slot slot) const { return marks_.piece.bits.test(slot); }

    Checkpoint checkpoint() const { return {entries_.size(), time_}; }

    /// The labels set since a checkpoint, by default all, in the order in which they were set. Throws if it is stale.
    SparseVector<T> since(Checkpoint checkpoint = {}) const {
        const std::size_t first = labels_at(checkpoint);
        const detail::CallScope call(Primitive::other, entries_.size() - first);
        SparseVector<T> x(layout_);
        detail::Access::entries(x).slots.append(std::span(entries_.slots).subspan(first));
        detail::Access::entries(x).values.append(std::span(entries_.values).subspan(first));
        return x;
    }

    /// All the labels, without a copy, from an object that is done with.
    SparseVector<T> release() && {
        SparseVector<T> x(layout_);
        detail::Access::entries(x) = std::move(entries_);
        return x;
    }

    /// The labels, and `otherwise` where there is none.
    DenseVector<T> dense(const T& otherwise) const {
        const detail::CallScope call(Primitive::other, entries_.size());
        DenseVector<T> y(layout_, otherwise);
        for (std::size_t k = 0; k < entries_.size(); ++k) y[entries_.slots[k]] = entries_.values[k];
        return y;
    }

    /// Forgets the labels set since a checkpoint. Throws if it is stale. Every rank calls it; it does not communicate.
    void rollback(Checkpoint checkpoint = {}) {
        const std::size_t first = labels_at(checkpoint);
        const detail::CallScope call(Primitive::set, entries_.size() - first);
        marks_.piece.rollback(entries_.slots, first);
        entries_.resize(first);
        marks_.start_again(first);
        while (!undone_.empty() && undone_[undone_.size() - 1].after >= checkpoint.time)
            undone_.resize(undone_.size() - 1);
        undone_.push_back({checkpoint.time, time_++});
    }

private:
    friend struct detail::Access;

    struct Undone {
        Index after;
        Index until;
    };

    std::size_t labels_at(Checkpoint checkpoint) const {
        const Undone* const undone = std::ranges::lower_bound(undone_, checkpoint.time, {}, &Undone::until);
        const bool is_stale = undone != undone_.end() && undone->after < checkpoint.time;
        if (is_stale || checkpoint.time > time_ || checkpoint.labels > entries_.size())
            throw Error("the checkpoint is of other labels, or a rollback has gone back beyond it");
        return checkpoint.labels;
    }

    Layout layout_;
    detail::Entries<T> entries_;
    Index time_ = 0;
    Buffer<Undone> undone_;  // the times that rollbacks have taken back, ascending
    mutable detail::Marks marks_;
};

/// The mask that admits the indices without a label. As a Dense it is true at those. It refers to the labels.
template <Value T>
struct Unset {
    const Labels<T>& labels;
    const Layout& layout() const { return labels.layout(); }
    bool operator[](Slot slot) const { return !labels.contains(slot); }
};

template <Value T>
Unset<T> unset(const Labels<T>& labels) {
    return {labels};
}

template <Value T>
void unset(const Labels<T>&&) = delete;  // the mask would outlive the labels

}  // namespace semigrid
