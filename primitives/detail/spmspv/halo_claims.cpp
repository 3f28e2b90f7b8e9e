#include <semigrid/primitives/detail/spmspv/halo_claims.hpp>

#include <semigrid/primitives/detail/spmspv/claim_kernel.hpp>
#include <semigrid/primitives/detail/spmspv/expand_fold.hpp>

namespace semigrid::detail {
namespace {

using Offer = Packed<Index>;

Blocked blocked_rows(const HaloSearch& search) {
    return search.marks.block.blocked(static_cast<std::size_t>(search.pattern.row_count));
}

Claims claim_rows(const HaloSearch& search, std::span<const Slot> frontier) {
    if (frontier.empty() || search.pattern.entries == 0) return {};
    Claims claims = push_claims(search.pattern, frontier, blocked_rows(search), search.workspace);
    search.marks.block.log(claims.rows);
    current_counter().work += claims.entries_read;
    return claims;
}

/// The offers for slots without a label, by value. Those of each neighbour ascend already.
Buffer<Offer> open_offers(const HaloSearch& search, const Parcels<Offer>& arrived) {
    const Slot first = search.halo.first();
    const Bitmap& labelled = search.marks.piece.bits;
    Buffer<Offer> open(arrived.items.size());
    Buffer<Offer> merged;
    Offer* end = open.data();
    for (std::size_t parcel = 0; parcel < arrived.count(); ++parcel) {
        Offer* const middle = end;
        for (const Offer& offer : arrived[parcel]) {
            *end = offer;
            end += labelled.test(offer.slot() - first) ? 0 : 1;
        }
        if (middle == open.data() || middle == end) continue;
        merged.resize(static_cast<std::size_t>(end - open.data()));
        std::merge(open.data(), middle, middle, end, merged.data(),
                   [](const Offer& a, const Offer& b) { return a.value() < b.value(); });
        std::ranges::copy(merged, open.data());
    }
    open.resize(static_cast<std::size_t>(end - open.data()));
    return open;
}

/// Both by value, and each slot that has no label at its least.
Entries<Index> merged_level(const HaloSearch& search, const Entries<Index>& own, std::span<const Offer> offers) {
    Entries<Index> level;
    level.resize(own.size() + offers.size());
    Slot* const slots = level.slots.data();
    Index* const values = level.values.data();
    const Slot* const own_slots = own.slots.data();
    const Index* const own_values = own.values.data();
    const Slot first = search.halo.first();
    Buffer<Slot> offered(offers.size());
    // The own rows are marked in the block. Only those that are offered too can come twice, and they lose that mark for
    // a while, so that no bit need be written for the others.
    std::ranges::transform(offers, offered.begin(), &Offer::slot);
    Bitmap& comes_once = blocked_rows(search).mask.bits;
    comes_once.reset(offered);
    Bitmap& taken = search.marks.piece.bits;
    std::size_t count = 0;
    const auto take = [&](Slot slot, Index value) {
        slots[count] = slot;
        values[count] = value;
        count += static_cast<std::size_t>(comes_once.test(first + slot) ? !taken.test(slot) : taken.claim(slot));
    };
    std::size_t next = 0;
    for (std::size_t k = 0; k < offers.size(); ++k) {
        for (; next < own.size() && own_values[next] < offers[k].value(); ++next)
            take(own_slots[next], own_values[next]);
        take(offered[k] -= first, offers[k].value());
    }
    for (; next < own.size(); ++next) take(own_slots[next], own_values[next]);
    level.resize(count);
    taken.reset(offered);
    search.marks.block.add(static_cast<std::size_t>(search.pattern.row_count), first,
                           std::as_bytes(std::span(offered)));
    return level;
}

}  // namespace

Buffer<Slot> claim_level(const HaloSearch& search, std::span<const Slot> frontier) {
    const Slot first = search.halo.first();
    const Bitmap& labelled = search.marks.piece.bits;
    Buffer<Slot> level = claim_rows(search, frontier).rows;
    Buffer<Slot> leaving(level.size());
    Slot* own = level.data();
    Slot* other = leaving.data();
    for (const Slot row : level) {
        const bool is_own = search.halo.owns(row);
        *own = row - first;
        *other = row;
        own += static_cast<int>(is_own) & static_cast<int>(!labelled.test(is_own ? row - first : 0));
        other += is_own ? 0 : 1;
    }
    auto count = static_cast<std::size_t>(own - level.data());
    Buffer<Slot> offers = search.halo.fold<Slot>({leaving.data(), other}, std::identity{}).items;
    if (!offers.empty()) {
        Bitmap& taken = blocked_rows(search).mask.bits;
        level.resize(count + offers.size());
        for (const Slot row : offers) {
            level[count] = row - first;
            count += static_cast<std::size_t>(taken.claim(row)) & static_cast<std::size_t>(!labelled.test(row - first));
        }
        search.marks.block.log(offers);
    }
    level.resize(count);
    return level;
}

Entries<Index> claim_level_in_order(const HaloSearch& search, const Entries<Index>& frontier, Index lowest,
                                    int place_bits) {
    Claims claims = claim_rows(search, frontier.slots);
    const std::size_t count = claims.rows.size();
    Entries<Index> own{std::move(claims.rows), Buffer<Index>(count)};
    Buffer<Offer> leaving(count);
    {
        const Slot first = search.halo.first();
        const auto own_rows = static_cast<std::uint32_t>(search.halo.count());
        const Slot* const parents = claims.parents.data();
        const Index* const parent_values = frontier.values.data();
        Slot* const slots = own.slots.data();
        Index* const values = own.values.data();
        Offer* const offers = leaving.data();
        std::size_t kept = 0;
        Index value = -1;
        for (std::size_t k = 0; k < count; ++k) {
            // A parent's first child starts at its own value, and each further one is one more.
            value = std::max(value + 1, (parent_values[parents[k]] - lowest) << place_bits);
            const Slot row = slots[k];
            offers[k - kept] = {row, value};
            slots[kept] = row - first;
            values[kept] = value;
            kept += static_cast<std::uint32_t>(row - first) < own_rows ? 1 : 0;
        }
        own.resize(kept);
        leaving.resize(count - kept);
    }
    const auto arrived = search.halo.fold<Offer>(leaving, [](const Offer& offer) { return offer.slot(); });
    return merged_level(search, own, open_offers(search, arrived));
}

}  // namespace semigrid::detail
