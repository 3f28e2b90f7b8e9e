#include <semigrid/primitives/sweep.hpp>

#include <semigrid/primitives/detail/spmspv/halo_claims.hpp>

namespace semigrid {
namespace {

/// Only siblings can be out of order. They are mostly few, and of one degree.
void sort_siblings(detail::Entries<Index>& level, Index keys_a_parent) {
    constexpr std::size_t few = 24;
    Slot* const slots = level.slots.data();
    Index* const keys = level.values.data();
    for (std::size_t k = 1; k < level.size(); ++k) {
        const Indexed<Index> moved{keys[k], slots[k]};
        if (keys[k - 1] < moved.value) continue;
        if (k >= few && keys[k - few] > moved.value) {
            const Index parent_key = moved.value - moved.value % keys_a_parent;
            std::size_t begin = k;
            while (begin > 0 && keys[begin - 1] >= parent_key) --begin;
            Buffer<Indexed<Index>> siblings;
            for (k = begin; k < level.size() && keys[k] - parent_key < keys_a_parent; ++k)
                siblings.push_back({keys[k], slots[k]});
            std::sort(siblings.begin(), siblings.end());
            for (const auto& [key, slot] : siblings) {
                keys[begin] = key;
                slots[begin++] = static_cast<Slot>(slot);
            }
            --k;
            continue;
        }
        std::size_t place = k;
        for (; place > 0 && keys[place - 1] > moved.value; --place) {
            keys[place] = keys[place - 1];
            slots[place] = slots[place - 1];
        }
        keys[place] = moved.value;
        slots[place] = static_cast<Slot>(moved.index);
    }
}

}  // namespace

Sweep::Sweep(const Graph& graph, Labels<Index>& labels, ShippingRule* rule)
    : graph_(graph),
      labels_(labels),
      rule_(rule),
      is_alone_(graph.grid().team().size() == 1),
      halo_(is_alone_ || graph.grid().has_idle_ranks() ? nullptr : detail::halo_of(graph)),
      keys_{.begin = labels.checkpoint().labels},
      end_(labels.checkpoint()) {
    detail::require_same_layout(graph.vertices(), labels.layout(), "Sweep");
}

void Sweep::refuse_level() {
    throw LocalError("a sweep needs each level, and nothing else, to be labelled before its product with the graph");
}

void Sweep::begin_order(const SparseVector<Index>& first_level) {
    const detail::GlobalFacts& facts = detail::Access::facts(first_level);
    if (facts.most_repeats != 1 || facts.width != facts.size || !detail::ascends(first_level.values()))
        throw Error("the first level of a sweep in order must be one vertex, or come from sortperm");
    keys_.first_label = facts.lowest;
    if (halo_ == nullptr) return;
    range_ = std::max<Index>(facts.size, 1);
    const Index longest =
        detail::column_lengths(graph_.vertices(), storage_with_loops(graph_).pattern, workspace_of(graph_)).longest;
    place_bits_ =
        std::max(1, static_cast<int>(std::bit_width(static_cast<std::uint64_t>(std::max<Index>(longest, 1) - 1))));
}

void Sweep::mark_first_level(std::span<const Slot> slots) {
    detail::Marks& marks = detail::Access::marks(labels_);
    marks.start_again(keys_.begin);
    marks.has_swept = true;
    marks.block.add(static_cast<std::size_t>(graph_.vertices().size()), halo_->first(), std::as_bytes(slots));
}

SparseVector<bool> Sweep::product_by_halo(const SparseVector<bool>& level) {
    const detail::CallScope call(Primitive::spmspv, level.slots().size(), true);
    if (levels_set_ == 1) mark_first_level(level.slots());
    SparseVector<bool> next(level.layout());
    auto& [slots, values] = detail::Access::entries(next);
    slots = detail::claim_level(
        {*halo_, storage_with_loops(graph_).pattern, workspace_of(graph_), detail::Access::marks(labels_)},
        level.slots());
    values = Buffer<bool>(expected_ = slots.size(), true);

    widths_[uncounted_++] = std::ssize(level.slots());
    if (uncounted_ < widths_.size()) return next;
    uncounted_ = 0;
    widths_ = graph_.grid().team().all_reduce<Elementwise<Plus>>(widths_);
    const std::span<const Index> filled(widths_.begin(), std::ranges::find(widths_, 0));
    if (filled.size() < widths_.size()) state_ = State::finished;
    ask_rule(filled);
    return next;
}

void Sweep::ask_rule(std::span<const Index> widths) {
    if (rule_ != nullptr && !widths.empty() && !rule_->stays_after(widths) && goes_on()) state_ = State::ended_by_rule;
}

SparseVector<Index> Sweep::product_by_halo(const SparseVector<Index>& level) {
    const detail::CallScope call(Primitive::spmspv, level.slots().size(), true);
    if (levels_set_ == 1) mark_first_level(level.slots());
    keys_.levels.push_back({end_.labels - keys_.begin, range_});
    SparseVector<Index> children(level.layout());
    detail::Access::entries(children) = detail::claim_level_in_order(
        {*halo_, storage_with_loops(graph_).pattern, workspace_of(graph_), detail::Access::marks(labels_)},
        detail::Access::entries(level), levels_set_ == 1 ? keys_.first_label : 0, place_bits_);
    expected_ = children.slots().size();
    ++uncounted_;
    return children;
}

SparseVector<Index> Sweep::parents_of(SparseVector<Index> children) const {
    for (Index& value : detail::Access::entries(children).values) value >>= place_bits_;
    return children;
}

SparseVector<Index> Sweep::keys_of(SparseVector<Index> children, const Degrees& degree) {
    constexpr std::size_t most_levels_unranked = 16;  // so few are wasted at the end
    detail::require_same_layout(children.layout(), degree.layout(), "sortperm");
    const detail::CallScope call(Primitive::sortperm, children.slots().size(), true);
    const Degrees::Classes& classes = degree.classes();
    const Wide keys_a_parent = Wide(classes.count) << place_bits_;
    const auto fits = [&](Index range) { return Wide(range) * keys_a_parent < Wide{1} << tuning().key_bits; };
    if (!fits(range_)) {
        SparseVector<Index> places = sortperm(parents_of(std::move(children)), degree);
        note_ranking(places.size());
        return places;
    }
    detail::Entries<Index>& level = detail::Access::entries(children);
    parallel_for(level.size(), [&degree, slots = level.slots.data(), keys = level.values.data(), bits = place_bits_,
                                class_of = classes.of_degree.data(), count = classes.count](std::size_t k) {
        const Index place = keys[k] & ((Index{1} << bits) - 1);
        keys[k] = ((keys[k] >> bits) * count + class_of[degree[slots[k]]]) << bits | place;
    });
    sort_siblings(level, static_cast<Index>(keys_a_parent));
    range_ *= static_cast<Index>(keys_a_parent);
    if (!fits(range_) || uncounted_ == most_levels_unranked) {
        const detail::KeyedLevel whole{level.size(), range_};
        note_ranking(detail::place_ascending_keys(graph_.grid().team(), level.values, {&whole, 1}, 0));
    }
    return children;
}

void Sweep::note_ranking(Index width) {
    range_ = width;
    if (width == 0) state_ = State::finished;
    // The levels since the last ranking were about as wide.
    ask_rule(std::vector<Index>(std::exchange(uncounted_, 0), width));
}

Levels Sweep::levels() {
    if (halo_ != nullptr) {
        const Communicator& team = graph_.grid().team();
        depth_ = team.all_reduce<Max>(deepest_.first);
        size_ = team.all_reduce<Plus>(static_cast<Index>(end_.labels - keys_.begin));
    }
    return {depth_, size_, labels_.since(deepest_.first == depth_ ? deepest_.second : labels_.checkpoint()),
            state_ == State::finished, std::move(keys_)};
}

void settle(Labels<Index>& labels, const Levels& levels) {
    const auto& [first_label, begin, keyed] = levels.keys;
    if (keyed.empty()) return;
    const std::size_t count = keyed[keyed.size() - 1].end;
    const detail::CallScope call(Primitive::sortperm, count, true);
    Buffer<Index>& log = detail::Access::entries(labels).values;
    if (begin + count > log.size()) throw LocalError("settle: the sweep's labels have been rolled back");
    const std::span<Index> keys = std::span(log).subspan(begin, count);
    for (Index& label : keys.first(keyed[0].end)) label -= first_label;
    detail::place_ascending_keys(labels.layout().grid().team(), keys, keyed, first_label);
}

}  // namespace semigrid
