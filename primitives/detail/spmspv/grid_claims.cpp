#include <semigrid/primitives/detail/spmspv/grid_claims.hpp>

#include <bit>

#include <semigrid/primitives/detail/spmspv/claim_kernel.hpp>
#include <semigrid/primitives/detail/storage/column_lengths.hpp>
#include <semigrid/primitives/parallel/local_sort.hpp>

namespace semigrid::detail {
namespace {

/// The value of every entry of a frontier whose values are all the same.
struct SameValue {};

/// A frontier's size, and what pushing it would cost in entries.
struct Costs {
    Index frontier = 0;
    Index pushed = 0;

    static Costs add(const Costs& a, const Costs& b) { return {a.frontier + b.frontier, a.pushed + b.pushed}; }
};

/// Sorts entries with distinct values below `width`. An entry's place is the number of set bits before its value's.
void sort_distinct(std::span<const Packed<Slot>> entries, std::size_t width, Slot* slots, Slot* values) {
    Buffer<std::uint64_t> present(width / 64 + 1, 0);
    Buffer<Slot> before(present.size());
    std::uint64_t* const words = present.data();
    for (const Packed<Slot>& entry : entries) {
        const auto value = static_cast<std::uint32_t>(entry.value());
        words[value / 64] |= std::uint64_t{1} << (value % 64);
    }
    Slot total = 0;
    for (std::size_t word = 0; word < present.size(); ++word) {
        before[word] = total;
        total += std::popcount(words[word]);
    }
    for (const Packed<Slot>& entry : entries) {
        const auto value = static_cast<std::uint32_t>(entry.value());
        const std::uint64_t lower = words[value / 64] & ((std::uint64_t{1} << (value % 64)) - 1);
        const Slot place = before[value / 64] + std::popcount(lower);
        slots[place] = entry.slot();
        values[place] = entry.value();
    }
}

/// V is Slot, or SameValue.
template <class V>
class GridClaims {
public:
    GridClaims(const GridBlock& block, std::span<const Slot> slots, std::span<const Slot> values,
               const GlobalFacts& facts, LabelMask mask)
        : block_(block), grid_(block.rows.grid()), slots_(slots), values_(values), facts_(facts), mask_(mask) {}

    GridProduct run() const {
        const std::optional<Index> size = size_if_pull_pays();
        return size ? GridProduct{pull(), *size} : push();
    }

private:
    static constexpr bool has_values = !std::is_empty_v<V>;

    static V value_at([[maybe_unused]] const Slot* values, [[maybe_unused]] std::size_t k) {
        if constexpr (has_values) {
            return values[k];
        } else {
            return {};
        }
    }

    auto own_values() const {
        return [values = values_.data()](std::size_t k) { return value_at(values, k); };
    }

    /// The frontier's size, if it is better pulled. All members must choose alike, so this takes a round. A frontier
    /// that seems narrow is spared it.
    std::optional<Index> size_if_pull_pays() const {
        if (!block_.symmetric) return std::nullopt;
        const ColumnLengths& lengths = column_lengths(block_.columns, block_.pattern, block_.workspace);
        const auto wide = static_cast<double>(std::max(block_.rows.size(), lengths.entries / 16));
        const auto size = static_cast<double>(facts_.size_or_guess(block_.columns.size()));
        if (size * static_cast<double>(lengths.usual_longest) < wide) return std::nullopt;

        // Each block of a grid column visits the column, which costs it as much as a few entries.
        const Index visit = 4 * Index{grid_.rows()};
        Costs mine{std::ssize(slots_)};
        for (const Slot slot : slots_) mine.pushed += visit + lengths[slot];
        const Costs all = grid_.members().template all_reduce<Costs>(mine);
        if (static_cast<double>(all.pushed) < wide) return std::nullopt;
        Index pulled = 0;
        own_mask().for_each_clear(0, block_.rows.local_size(), [&](Slot slot) { pulled += visit + lengths[slot]; });
        // A pull may stop at any parent if all are alike. A push must first sort values that are in no order.
        const Index advantage = !has_values ? 4 : facts_.most_repeats == 1 ? 1 : 2;
        if (grid_.members().template all_reduce<Plus>(pulled) >= advantage * all.pushed) return std::nullopt;
        return all.frontier;
    }

    Bitmap& own_mask() const {
        return mask_.marks != nullptr ? mask_.marks->piece.bits : block_.workspace.clear_mask(block_.pattern).bits;
    }

    bool assumes_labels() const { return mask_.marks != nullptr && mask_.marks->assumes_labels; }

    /// Each block walks the frontier's columns, and offers each row its first. If an owner finds that a row offered
    /// earlier has got no label, the blocks of its grid row have skipped that row wrongly, and they offer again.
    GridProduct push() const {
        const bool has_unlabelled_offer = assumes_labels() && !mask_.marks->assumption_holds();
        const Entries<Slot> frontier =
            by_value(expand_to_columns<V>(block_.rows, block_.columns, slots_, own_values(), mask_).frontier());
        Folded<V> folded = offer_rows(frontier, has_unlabelled_offer ? Repeat::needed : Repeat::not_needed);
        if (folded.repeat == Repeat::needed) {
            mask_.marks->stop_assuming();
            folded = offer_rows(frontier, Repeat::not_needed);
        }
        Entries<Slot> kept = keep_least(std::move(folded.entries), row_side(block_.rows).own_offset);
        if (assumes_labels()) mask_.marks->assumed = kept.slots;
        return {std::move(kept), folded.frontier_size};
    }

    Folded<V> offer_rows(const Entries<Slot>& frontier, Repeat repeat) const {
        Claims claims;
        if (block_.pattern.entries > 0 && frontier.size() > 0) {
            const Blocked blocked = mask_.marks != nullptr
                                        ? mask_.marks->block.blocked(static_cast<std::size_t>(block_.pattern.row_count))
                                        : Blocked{block_.workspace.clear_mask(block_.pattern), {}};
            claims = push_claims(block_.pattern, frontier.slots, blocked, block_.workspace);
            if (assumes_labels()) {
                mask_.marks->block.log(claims.rows);
            } else {
                blocked.mask.bits.reset(claims.rows);
            }
            current_counter().work += claims.entries_read;
        }
        const auto value_of = [values = frontier.values.data(), parents = claims.parents.data()](std::size_t k) {
            return value_at(values, static_cast<std::size_t>(parents[k]));
        };
        return fold_rows<V>(block_.rows, claims.rows, value_of, frontier.size(), repeat);
    }

    Entries<Slot> by_value(std::span<const Packed<V>> entries) const {
        Entries<Slot> sorted;
        sorted.resize(entries.size());
        const auto unpack = [slots = sorted.slots.data(), values = sorted.values.data()](auto all) {
            for (std::size_t k = 0; k < all.size(); ++k) {
                slots[k] = all[k].slot();
                if constexpr (has_values) values[k] = all[k].value();
            }
        };
        if constexpr (has_values) {
            const auto less = [](const Packed<V>& a, const Packed<V>& b) { return a.value() < b.value(); };
            const auto width = static_cast<std::size_t>(facts_.width);
            if (std::is_sorted(entries.begin(), entries.end(), less)) {
                unpack(entries);
            } else if (facts_.most_repeats == 1 && width / 1024 <= entries.size()) {
                sort_distinct(entries, width, sorted.slots.data(), sorted.values.data());
            } else {
                Buffer<Packed<V>> copy(entries);
                sort_by_lead(
                    copy, [](const Packed<V>& entry) { return leading_bits(entry.value()); }, less);
                unpack(std::span<const Packed<V>>(copy));
            }
        } else {
            unpack(entries);
        }
        return sorted;
    }

    /// The matrix is its own transpose, so a block's columns can stand for rows. The frontier goes to the block's
    /// rows, and each column without a label looks there for a parent.
    Entries<Slot> pull() const {
        const BlockSide rows = row_side(block_.rows);
        const BlockSide columns = column_side(block_.columns);
        const auto expanded =
            expand<V>(grid_, rows, slots_, own_values(), &columns, own_mask().bytes_of_first(block_.rows.local_size()));
        const auto parents = index_frontier(expanded.frontier(), rows.size());
        Parcels<Packed<V>> offers{{}, {0}};
        for (int piece = 0; piece < columns.owners.count; ++piece) {
            if (block_.pattern.entries > 0) {
                const Bitmap taken(expanded.mask_from(piece));
                const Claims claims = pull_claims(
                    block_.pattern, {columns.bounds()[piece], columns.size_of_piece(piece), taken}, parents);
                current_counter().work += claims.entries_read;
                offers.items.resize(offers.offsets.back() + claims.rows.size());
                Packed<V>* const packed = offers.items.data() + offers.offsets.back();
                for (std::size_t k = 0; k < claims.rows.size(); ++k)
                    packed[k] = {claims.rows[k], value_at(claims.parents.data(), k)};
            }
            offers.offsets.push_back(offers.items.size());
        }
        return keep_least(to_owners(grid_, columns, offers).items, 0);
    }

    static auto index_frontier(std::span<const Packed<V>> frontier, std::size_t rows) {
        if constexpr (has_values) {
            Buffer<Slot> value(rows, no_parent);
            for (const Packed<V>& entry : frontier) value[entry.slot()] = entry.value();
            return value;
        } else {
            Bitmap present(rows);
            for (const Packed<V>& entry : frontier) present.set(entry.slot());
            return present;
        }
    }

    /// Each slot's least offer, where it has no label. The offers' positions count from `offset` before the piece.
    Entries<Slot> keep_least(Buffer<Packed<V>> offers, Slot offset) const {
        // A labelled slot is taken already. The bits that the offers set are cleared again below.
        Bitmap& taken = own_mask();
        for (const Packed<V>& offer : offers) taken.prefetch(offer.slot() - offset);
        Slot* least = nullptr;
        if constexpr (has_values) {
            block_.workspace.least_offer.reserve(block_.rows.local_size());
            least = block_.workspace.least_offer.data();
            // Only the offers for slots without a label are worth a scattered access.
            Packed<V>* next = offers.data();
            for (const Packed<V> offer : offers) {
                *next = offer;
                next += !taken.test(offer.slot() - offset);
            }
            offers.resize(static_cast<std::size_t>(next - offers.data()));
        }
        Entries<Slot> kept;
        kept.slots.resize(offers.size());
        Slot* const slots = kept.slots.data();
        std::size_t count = 0;
        for (const Packed<V>& offer : offers) {
            const Slot slot = offer.slot() - offset;
            if constexpr (has_values) __builtin_prefetch(least + slot);
            slots[count] = slot;
            count += static_cast<std::size_t>(taken.claim(slot));
        }
        kept.slots.resize(count);
        taken.reset(kept.slots);
        if constexpr (has_values) {
            for (const Slot slot : kept.slots) least[slot] = no_parent;
            for (const Packed<V>& offer : offers) {
                Slot& so_far = least[offer.slot() - offset];
                so_far = std::min(so_far, offer.value());
            }
            kept.values.resize(count);
            for (std::size_t k = 0; k < count; ++k) kept.values[k] = least[slots[k]];
        }
        return kept;
    }

    const GridBlock& block_;
    const Grid& grid_;
    std::span<const Slot> slots_;
    std::span<const Slot> values_;
    const GlobalFacts& facts_;
    LabelMask mask_;
};

}  // namespace

GridProduct grid_claims(const GridBlock& block, std::span<const Slot> slots, std::span<const Slot> values,
                        const GlobalFacts& facts, LabelMask mask) {
    if (facts.width == 1) return GridClaims<SameValue>(block, slots, values, facts, mask).run();
    return GridClaims<Slot>(block, slots, values, facts, mask).run();
}

}  // namespace semigrid::detail
