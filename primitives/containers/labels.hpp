#pragma once

#include <semigrid/primitives/containers/sparse_vector.hpp>
#include <semigrid/primitives/detail/spmspv/marks.hpp>

namespace semigrid {

/// A vector that a traversal fills, each index once: `set` writes it and `unset` masks SPMSPV with it.
/// It is a bitmap and a log, so SET writes no scattered values and a trial sweep is undone in O(its size).
template <Value T>
class Labels {
public:
    /// A moment to which `rollback` returns.
    enum class Checkpoint : std::size_t {};

    explicit Labels(const Layout& layout) : layout_(layout) {
        marks_.piece = detail::KernelMask(layout.local_size());
        entries_.reserve(layout.local_size() + 1);
    }

    const Layout& layout() const { return layout_; }

    /// Whether this rank's `slot` has a label.
    bool contains(Slot slot) const { return marks_.piece.bits.test(slot); }

    Checkpoint checkpoint() const { return Checkpoint{entries_.size()}; }

    /// The labels set since a checkpoint, by default all, in the order in which they were set.
    SparseVector<T> since(Checkpoint checkpoint = {}) const {
        const auto first = static_cast<std::size_t>(checkpoint);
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

    /// Forgets the labels set since a checkpoint. Every rank calls it; it does not communicate.
    void rollback(Checkpoint checkpoint = {}) {
        const auto first = static_cast<std::size_t>(checkpoint);
        const detail::CallScope call(Primitive::set, entries_.size() - first);
        marks_.piece.rollback(entries_.slots, first);
        entries_.resize(first);
        marks_.start_again(first);
    }

private:
    friend struct detail::Access;

    Layout layout_;
    detail::Entries<T> entries_;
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

}  // namespace semigrid
