#include <semigrid/primitives/detail/construct/pattern_scan.hpp>

#include <array>
#include <atomic>
#include <cstring>
#include <mutex>
#include <random>

#include <semigrid/primitives/detail/widest_vectors.hpp>
#include <semigrid/primitives/parallel/random.hpp>

namespace semigrid::detail {
namespace {

/// The entries [first, first + count) of a pattern. columns[-1] is the column of the entry before, or -1.
struct Batch {
    Slot first;
    Slot count;
    const Slot* columns;
};

/// A loop over each column would end after a few entries, and use a fraction of a vector. So the entries' columns are
/// written out for a batch at a time, and one long loop then visits the batch.
template <class Visit>
void for_each_batch(const Pattern& pattern, Slot begin, Slot end, Visit visit) {
    constexpr Slot batch = 1024;
    constexpr Slot lanes = 16;
    alignas(64) std::array<Slot, lanes + batch + lanes> staged;
    Slot* const columns = staged.data() + lanes;
    columns[-1] = -1;
    Slot column = begin;
    for (Slot first = pattern.starts[begin]; first < pattern.starts[end];) {
        const Slot count = std::min(batch, pattern.starts[end] - first);
        for (Slot filled = 0; filled < count;) {
            const Slot column_end = pattern.starts[column + 1] - first;
            const Slot stop = std::min(column_end, count);
            do {
                std::fill_n(columns + filled, lanes, column);
                filled += lanes;
            } while (filled < stop);
            filled = stop;
            column += static_cast<Slot>(column_end <= count);
        }
        visit(Batch{first, count, columns});
        columns[-1] = columns[count - 1];
        first += count;
    }
}

/// Folds scan_batch(batch) over the whole pattern, on several threads.
template <class ScanBatch>
PatternScan scan_batches(const Pattern& pattern, ScanBatch scan_batch, TouchedRanks* touched = nullptr) {
    if (pattern.entries == 0) return {};
    constexpr std::size_t cached_entries = 16384;
    const int threads = threads_for(static_cast<std::size_t>(pattern.entries), 4 * elementwise_grain);
    const auto stretch = static_cast<Slot>(cached_entries / pattern.mean_length() + 1);
    PatternScan all;
    std::mutex mutex;
    const std::optional<TouchedRanks> none = touched != nullptr ? std::optional(*touched) : std::nullopt;
    parallel_parts(static_cast<std::size_t>(threads), threads, [&](int part, std::size_t, std::size_t) {
        PatternScan scan;
        std::optional<TouchedRanks> ranks = none;
        const Slot end = pattern.first_column_of_part(part + 1, threads);
        for (Slot begin = pattern.first_column_of_part(part, threads); begin < end;) {
            const Slot stop = begin + std::min(stretch, end - begin);
            with_widest_vectors([&] {
                for_each_batch(pattern, begin, stop,
                               [&](const Batch& batch) { scan = PatternScan::add(scan, scan_batch(batch)); });
            });
            if (ranks && scan.in_range && scan.ascending) ranks->add(pattern, begin, stop);
            begin = stop;
            throw_if_stopped();
        }
        const std::lock_guard lock(mutex);
        all = PatternScan::add(all, scan);
        if (ranks) touched->add(*ranks);
    });
    return all;
}

PatternScan check_rows(const Pattern& pattern, Slot first_column, const Batch& batch) {
    const Slot* const rows = pattern.rows + batch.first;
    const Slot* const columns = batch.columns;
    std::uint32_t highest = 0;
    Slot loops = 0;
    Slot descents = 0;
    for (Slot k = 0; k < batch.count; ++k) {
        highest = std::max(highest, static_cast<std::uint32_t>(rows[k]));
        loops += static_cast<Slot>(rows[k] == first_column + columns[k]);
    }
    for (Slot k = batch.first == 0 ? 1 : 0; k < batch.count; ++k)
        descents += static_cast<Slot>(columns[k - 1] == columns[k]) & static_cast<Slot>(rows[k - 1] >= rows[k]);
    return {highest < static_cast<std::uint32_t>(pattern.row_count), descents == 0, loops};
}

/// The finalizer of MurmurHash3, whose lanes are half as wide as those of `mix`.
constexpr std::uint32_t mix_32_bits(std::uint32_t x) {
    x = (x ^ (x >> 16)) * 0x85ebca6b;
    x = (x ^ (x >> 13)) * 0xc2b2ae35;
    return x ^ (x >> 16);
}

template <class Bits>
Bits bits_at(const void* values, Slot k) {
    Bits bits = 0;
    std::memcpy(&bits, static_cast<const char*>(values) + sizeof(Bits) * static_cast<std::size_t>(k), sizeof(Bits));
    return bits;
}

/// Stands for the bits of a pattern's values.
struct NoBits {};

template <class Bits>
std::uint64_t fingerprint(const Pattern& pattern, const void* values, Slot first_column, const Batch& batch,
                          std::uint64_t seed) {
    const Slot* const rows = pattern.rows + batch.first;
    const Slot* const columns = batch.columns;
    const auto seed_of_lower = static_cast<std::uint32_t>(seed);
    const auto seed_of_higher = static_cast<std::uint32_t>(seed >> 32);
    std::uint64_t sum = 0;
    for (Slot k = 0; k < batch.count; ++k) {
        const auto row = static_cast<std::uint32_t>(rows[k]);
        const auto column = static_cast<std::uint32_t>(first_column + columns[k]);
        std::uint32_t of_lower = mix_32_bits(std::min(row, column) + seed_of_lower);
        std::uint32_t of_higher = mix_32_bits(std::max(row, column) ^ seed_of_higher);
        if constexpr (!std::is_empty_v<Bits>) {
            const Bits bits = bits_at<Bits>(values, batch.first + k);
            of_higher = mix_32_bits(of_higher ^ static_cast<std::uint32_t>(bits));
            if constexpr (sizeof(Bits) > 4) of_lower = mix_32_bits(of_lower ^ static_cast<std::uint32_t>(bits >> 32));
        }
        const auto sign = static_cast<std::int32_t>(row < column) - static_cast<std::int32_t>(row > column);
        const std::int32_t signed_of_lower = sign * static_cast<std::int32_t>(of_lower >> 1);
        sum += static_cast<std::uint64_t>(std::int64_t{signed_of_lower} * static_cast<std::int32_t>(of_higher));
    }
    return sum;
}

/// Most matrices that are not symmetric show it at almost any entry.
template <class Bits>
bool sample_has_mirror_images(const Pattern& pattern, const void* values) {
    constexpr std::size_t samples = 16;
    for (std::size_t sample = 0; sample < samples; ++sample) {
        const auto k = static_cast<Slot>(mix(sample) % static_cast<std::uint64_t>(pattern.entries));
        const Slot* const next = std::upper_bound(pattern.starts, pattern.starts + pattern.column_count, k);
        const auto column = static_cast<Slot>(next - pattern.starts) - 1;
        const std::span<const Slot> candidates = pattern.column(pattern.rows[k]);
        const auto mirror = std::lower_bound(candidates.begin(), candidates.end(), column);
        if (mirror == candidates.end() || *mirror != column) return false;
        if (bits_at<Bits>(values, k) != bits_at<Bits>(values, static_cast<Slot>(&*mirror - pattern.rows))) return false;
    }
    return true;
}

template <class Bits>
bool is_symmetric(const Pattern& pattern, const void* values) {
    if (!sample_has_mirror_images<Bits>(pattern, values)) return false;
    const auto scan_batch = [&pattern, values, seed = fresh_seed()](const Batch& batch) {
        return PatternScan{.fingerprint = fingerprint<Bits>(pattern, values, 0, batch, seed)};
    };
    return scan_batches(pattern, scan_batch).fingerprint == 0;
}

}  // namespace

std::uint64_t fresh_seed() {
    std::random_device device;
    return std::uniform_int_distribution<std::uint64_t>()(device);
}

PatternScan scan_pattern(const Pattern& pattern, Slot first_column, std::optional<std::uint64_t> seed,
                         TouchedRanks* touched) {
    const auto scan_batch = [&](const Batch& batch) {
        PatternScan scan = check_rows(pattern, first_column, batch);
        if (seed) scan.fingerprint = fingerprint<NoBits>(pattern, nullptr, first_column, batch, *seed);
        return scan;
    };
    return scan_batches(pattern, scan_batch, touched);
}

bool has_repeats(const Pattern& pattern) {
    std::atomic<bool> found = false;
    pattern.for_each_run_of_columns([&](Slot begin, Slot end) {
        Buffer<Slot> last_column(static_cast<std::size_t>(pattern.row_count), -1);
        Slot* const last = last_column.data();
        for (Slot column = begin; column < end && !found; ++column) {
            int repeats = 0;
            for (const Slot row : pattern.column(column)) repeats += std::exchange(last[row], column) == column ? 1 : 0;
            if (repeats > 0) found = true;
        }
    });
    return found;
}

bool equals_its_transpose(const Pattern& pattern, const void* values, std::size_t value_bytes) {
    if (pattern.row_count != pattern.column_count) return false;
    if (pattern.entries == 0) return true;
    if (value_bytes == 1) return is_symmetric<std::uint8_t>(pattern, values);
    if (value_bytes == 4) return is_symmetric<std::uint32_t>(pattern, values);
    return value_bytes == 8 && is_symmetric<std::uint64_t>(pattern, values);
}

}  // namespace semigrid::detail
