#include <semigrid/primitives/detail/sort/ascending_keys.hpp>

#include <algorithm>
#include <numeric>
#include <queue>

#include <semigrid/primitives/parallel/exchange.hpp>
#include <semigrid/primitives/parallel/threads.hpp>

namespace semigrid::detail {
namespace {

/// Keys of one rank that have no other rank's between them.
struct Stretch {
    std::uint32_t place;
    std::uint32_t count;
};

/// In a message, a level's keys follow this negative number.
Index heading_of(std::size_t level) { return -1 - static_cast<Index>(level); }

std::size_t begin_of(std::span<const KeyedLevel> levels, std::size_t level) {
    return level > 0 ? levels[level - 1].end : 0;
}

/// The running total of the levels' sizes on all ranks. One level needs no more than to have a size.
std::vector<Index> totals_before(const Communicator& comm, std::span<const KeyedLevel> levels) {
    if (levels.size() == 1) return {0, comm.size()};
    constexpr std::size_t batch = 256;
    std::vector<Index> before{0};
    for (std::size_t first = 0; first < levels.size(); first += batch) {
        const std::size_t count = std::min(batch, levels.size() - first);
        std::array<Slot, batch> sizes{};
        for (std::size_t k = 0; k < count; ++k)
            sizes[k] = static_cast<Slot>(levels[first + k].end - begin_of(levels, first + k));
        sizes = comm.all_reduce<Elementwise<Plus>>(sizes);
        for (std::size_t k = 0; k < count; ++k) before.push_back(before.back() + sizes[k]);
    }
    return before;
}

/// Where each rank's bucket begins among this rank's keys, and their end. The buckets are equal if each level's keys
/// are spread evenly over their range.
std::vector<std::size_t> bucket_begins(const Communicator& comm, std::span<const Index> keys,
                                       std::span<const KeyedLevel> levels) {
    const std::vector<Index> before = totals_before(comm, levels);
    std::vector<std::size_t> begins(static_cast<std::size_t>(comm.size()) + 1, keys.size());
    for (int bucket = 0; bucket < comm.size() && !keys.empty(); ++bucket) {
        const Index place = part_begin(before.back(), bucket, comm.size());
        const auto level = static_cast<std::size_t>(std::ranges::upper_bound(before, place) - before.begin() - 1);
        const Index least = part_begin(levels[level].range, place - before[level], before[level + 1] - before[level]);
        begins[bucket] = static_cast<std::size_t>(
            std::lower_bound(keys.data() + begin_of(levels, level), keys.data() + levels[level].end, least) -
            keys.data());
    }
    return begins;
}

Parcels<Index> with_headings(std::span<const Index> keys, std::span<const KeyedLevel> levels,
                             std::span<const std::size_t> begins) {
    Parcels<Index> parcels{{}, {0}};
    parcels.items.reserve(keys.size() + levels.size() + begins.size());
    for (std::size_t bucket = 0, level = 0, next = 0; bucket + 1 < begins.size(); ++bucket) {
        while (next < begins[bucket + 1]) {
            while (levels[level].end <= next) ++level;
            const std::size_t end = std::min(levels[level].end, begins[bucket + 1]);
            parcels.items.push_back(heading_of(level));
            parcels.items.append(keys.subspan(next, end - next));
            next = end;
        }
        parcels.offsets.push_back(parcels.items.size());
    }
    return parcels;
}

/// Merges a bucket, whose first key has the place `place`, and gives each sender's stretches.
std::vector<Buffer<Stretch>> stretches_of(const Parcels<Index>& bucket, Index place) {
    struct Cursor {
        Index heading;
        Index key;
        const Index* next;
        std::size_t sender;
        bool operator<(const Cursor& other) const {  // the queue gives the greatest
            return heading != other.heading ? heading < other.heading : key > other.key;
        }
    };
    std::priority_queue<Cursor> cursors;
    const auto go_on_from = [&](const Index* next, Index heading, std::size_t sender) {
        if (next == bucket[sender].data() + bucket[sender].size()) return;
        if (*next < 0) heading = *next++;
        cursors.push({heading, *next, next, sender});
    };
    for (std::size_t sender = 0; sender < bucket.count(); ++sender) go_on_from(bucket[sender].data(), 0, sender);

    std::vector<Buffer<Stretch>> stretches(bucket.count());
    while (!cursors.empty()) {
        const auto [heading, key, begin, sender] = cursors.top();
        cursors.pop();
        // Without its sign, a heading is above every key.
        const bool has_rival = !cursors.empty() && cursors.top().heading == heading;
        const auto bound =
            static_cast<std::uint64_t>(has_rival ? cursors.top().key : std::numeric_limits<Index>::max());
        const Index* const end =
            std::find_if(begin + 1, bucket[sender].data() + bucket[sender].size(),
                         [bound](Index later) { return static_cast<std::uint64_t>(later) > bound; });
        stretches[sender].push_back({static_cast<std::uint32_t>(place), static_cast<std::uint32_t>(end - begin)});
        place += end - begin;
        go_on_from(end, heading, sender);
    }
    return stretches;
}

}  // namespace

Index place_ascending_keys(const Communicator& comm, std::span<Index> keys, std::span<const KeyedLevel> levels,
                           Index first) {
    const std::vector<std::size_t> begins = bucket_begins(comm, keys, levels);
    // Summed over the senders, the headers tell a bucket where it starts, and every rank the total.
    Buffer<HeaderSums> sums;
    std::vector<int> buckets;
    for (int rank = 0; rank < comm.size(); ++rank) {
        sums.push_back({static_cast<Index>(begins[rank]), std::ssize(keys)});
        if (begins[rank] < begins[rank + 1]) buckets.push_back(rank);
    }
    HeaderSums counts{};
    const std::vector<Buffer<Stretch>> stretches = [&] {
        const auto bucket =
            exchange_among(comm, {0, 1, comm.size()}, with_headings(keys, levels, begins), sums, &counts);
        return stretches_of(bucket, counts[0]);
    }();

    std::vector<Outgoing> answers;
    for (int sender = 0; sender < comm.size(); ++sender) {
        if (!stretches[sender].empty()) answers.push_back({sender, std::as_bytes(std::span(stretches[sender]))});
    }
    const Headers headers = comm.size() < many_sources ? Headers::with_short_arrays : Headers::alone;
    Index* next = keys.data();
    for (const auto [place, count] : exchange_arrays<Stretch>(comm, answers, buckets, headers).items) {
        std::iota(next, next + count, first + place);
        next += count;
    }
    return counts[1];
}

}  // namespace semigrid::detail
