#include <semigrid/primitives/detail/sort/grid_sortperm.hpp>

namespace semigrid::detail {

Index place_compact_records(const Layout& layout, Buffer<CompactRecord> records, const GlobalFacts& facts, Index first,
                            Entries<Index>& places) {
    Buckets buckets(layout, std::move(records));
    if (stretches_are_safe(layout, facts)) {
        buckets.fill_by_stretches(facts.width);
    } else {
        buckets.fill_by_samples();
    }
    return std::move(buckets).return_places(first, places);
}

}  // namespace semigrid::detail
