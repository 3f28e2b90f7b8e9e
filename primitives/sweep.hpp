// A breadth-first search whose levels need not wait for each other. It is a mask for SPMSPV, and a form of SORTPERM.
//
// Where a graph's rows lie in runs, a level then takes one round, with the neighbouring ranks alone. The ranks ask only
// every few levels whether the search is over. SORTPERM gives keys that order a level as its places would: the parent's
// key, then the degree, then the place among the parent's children. They are ranked only when their bits run out. On
// any other grid, each call is the usual one.
#pragma once

#include <semigrid/primitives/containers/graph.hpp>
#include <semigrid/primitives/detail/sort/ascending_keys.hpp>
#include <semigrid/primitives/shipping_rule.hpp>
#include <semigrid/primitives/sortperm.hpp>
#include <semigrid/primitives/spmspv.hpp>

namespace semigrid {

/// What a sweep has found.
struct Levels {
    Index depth;               ///< the last level's distance from the first
    Index size;                ///< the vertices reached
    SparseVector<Index> last;  ///< the farthest ones, with their labels
    bool finished = true;      ///< false if the shipping rule has ended it

    /// For `settle`.
    struct Keys {
        Index first_label = 0;
        std::size_t begin = 0;  // in the labels' log
        Buffer<detail::KeyedLevel> levels{};
    } keys{};
};

class Sweep;

/// A level's children, each with its first parent, for SORTPERM.
struct Children {
    SparseVector<Index> by_parent;
    Sweep& sweep;
};

/// Each level must be labelled whole, and with nothing else, before its product. All of it is collective. It refers to
/// its arguments.
class Sweep {
public:
    /// The rule, if there is one, may end it early.
    Sweep(const Graph& graph, Labels<Index>& labels, ShippingRule* rule = nullptr);

    /// The same on all ranks. It may stay true for a few empty levels.
    bool goes_on() const { return state_ == State::going_on; }

    /// Once it is over.
    Levels levels();

private:
    enum class State : std::uint8_t { going_on, finished, ended_by_rule };
    using Checkpoint = Labels<Index>::Checkpoint;

    template <class S, class X>
    friend auto spmspv(const Graph& graph, const SparseVector<X>& level, Sweep& sweep);
    template <Dense Key>
    friend SparseVector<Index> sortperm(Children children, const Key& key);

    void begin_level(const Graph& graph, std::size_t size) {
        const Checkpoint now = labels_.checkpoint();
        const bool is_first = levels_set_ == 0;
        if (now.labels - end_.labels != size || (!is_first && size != expected_) || &graph != &graph_) refuse_level();
        begin_ = std::exchange(end_, now);
        if (size > 0 || is_first) deepest_ = {levels_set_, begin_};
        ++levels_set_;
    }

    /// Where all ranks go level by level.
    template <class X>
    SparseVector<X> product_in_step(const SparseVector<X>& level) {
        SparseVector<X> next = is_alone_ && level.slots().size() <= detail::few_columns
                                   ? product_of_few(level)
                                   : spmspv<Select2ndMin>(graph_, level, unset(labels_));
        count_level(level.size());  // asked after the product, when it takes no round
        expected_ = next.slots().size();
        if (expected_ == 0 && is_alone_ && goes_on()) state_ = State::finished;
        return next;
    }

    /// A thin level has no time for the checks and choices whose answers a sweep knows.
    template <class X>
    SparseVector<X> product_of_few(const SparseVector<X>& level) {
        const detail::CallScope call(Primitive::spmspv, level.slots().size());
        SparseVector<X> next(level.layout());
        if (const detail::Pattern& pattern = storage_with_loops(graph_).pattern; pattern.entries > 0) {
            detail::claim_few(pattern, detail::Access::entries(level), detail::Access::marks(labels_).piece.bits,
                              detail::Access::entries(next));
        }
        return next;
    }

    void count_level(Index width) {
        if (width == 0) {
            state_ = State::finished;
            return;
        }
        ++depth_;
        size_ += width;
        if (rule_ != nullptr && !rule_->stays_after(width)) state_ = State::ended_by_rule;
    }

    [[noreturn]] static void refuse_level();
    void begin_order(const SparseVector<Index>& first_level);
    void mark_first_level(std::span<const Slot> slots);
    SparseVector<bool> product_by_halo(const SparseVector<bool>& level);
    SparseVector<Index> product_by_halo(const SparseVector<Index>& level);
    SparseVector<Index> keys_of(SparseVector<Index> children, const Degrees& degree);
    SparseVector<Index> parents_of(SparseVector<Index> children) const;
    void note_ranking(Index width);
    void ask_rule(std::span<const Index> widths);

    const Graph& graph_;
    Labels<Index>& labels_;
    ShippingRule* rule_;
    bool is_alone_;
    const detail::Halo* halo_;  // null if the ranks go level by level
    State state_ = State::going_on;
    Index depth_ = -1;
    Index size_ = 0;
    Levels::Keys keys_;

    // On this rank:
    Index levels_set_ = 0;  // how many levels have been labelled
    Checkpoint begin_;      // of the latest level's labels
    Checkpoint end_;
    std::pair<Index, Checkpoint> deepest_;  // the last level that has any here
    std::size_t expected_ = 0;              // the size of the next level

    // By halo:
    static constexpr std::size_t levels_between_counts = 8;
    std::array<Index, levels_between_counts> widths_{};
    std::size_t uncounted_ = 0;
    Index range_ = 0;  // of the latest keys
    int place_bits_ = 0;
};

/// The next level of a sweep over this graph: the neighbours of `level` that have no label. A level of bools gives
/// bools. One of Indices gives Children for SORTPERM, and the first such level must have the labels that SORTPERM
/// gives: consecutive, and ascending on each rank.
template <class S, class X>
auto spmspv(const Graph& graph, const SparseVector<X>& level, Sweep& sweep) {
    static_assert(std::same_as<S, Select2ndMin>, "a sweep takes the semiring Select2ndMin");
    static_assert(std::same_as<X, bool> || std::same_as<X, Index>, "a sweep's levels have bools or Indices");
    if constexpr (std::same_as<X, Index>) {
        if (sweep.levels_set_ == 0) sweep.begin_order(level);
    }
    detail::require_same_layout(graph.vertices(), level.layout(), "spmspv");
    sweep.begin_level(graph, level.slots().size());
    SparseVector<X> next = sweep.halo_ != nullptr ? sweep.product_by_halo(level) : sweep.product_in_step(level);
    if constexpr (std::same_as<X, Index>) {
        return Children{std::move(next), sweep};
    } else {
        return next;
    }
}

/// Values that order the children by (parent, key, index), and ascend on each rank. Once the sweep is over, `settle`
/// makes them the labels that follow those of the level before.
template <Dense Key>
SparseVector<Index> sortperm(Children children, const Key& key) {
    Sweep& sweep = children.sweep;
    if (sweep.halo_ != nullptr) {
        if constexpr (std::same_as<Key, Degrees>) return sweep.keys_of(std::move(children.by_parent), key);
        SparseVector<Index> places = sortperm(sweep.parents_of(std::move(children.by_parent)), key);
        sweep.note_ranking(places.size());
        return places;
    }
    SparseVector<Index> labels = sortperm(children.by_parent, key, sweep.keys_.first_label + sweep.size_);
    if (sweep.goes_on() && labels.empty()) sweep.state_ = Sweep::State::finished;
    return labels;
}

/// Turns what a sweep has set into its final labels, if they are not so already. Collective.
void settle(Labels<Index>& labels, const Levels& levels);

}  // namespace semigrid
