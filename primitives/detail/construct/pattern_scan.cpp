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

/// The finalizer of MurmurHash3, whose lanes are half as wide as those of `mix`. It is one-to-one.
constexpr Slot mix_32_bits(std::uint32_t x) {
    x = (x ^ (x >> 16)) * 0x85ebca6b;
    x = (x ^ (x >> 13)) * 0xc2b2ae35;
    return static_cast<Slot>(x ^ (x >> 16));
}

/// Gives each index a pseudo-random code of its own.
struct RandomCode {
    std::uint32_t seed;

    Slot operator()(Slot index) const { return mix_32_bits(static_cast<std::uint32_t>(index) ^ seed); }
};

/// The entries [first, first + count) of a pattern, with their columns' codes. columns[-1] is that of the entry before.
struct Batch {
    Slot first;
    Slot count;
    const Slot* columns;
};

/// A loop over each column would end after a few entries, and use a fraction of a vector. So the entries' columns are
/// written out for a batch at a time, and one long loop then visits the batch.
template <class CodeOf, class Visit>
void for_each_batch(const Pattern& pattern, Slot begin, Slot end, CodeOf code_of, Visit visit) {
    constexpr Slot batch = 1024;
    constexpr Slot lanes = 16;
    alignas(64) std::array<Slot, lanes + batch + lanes> staged;
    Slot* const columns = staged.data() + lanes;
    columns[-1] = code_of(begin - 1);
    Slot column = begin;
    for (Slot first = pattern.starts[begin]; first < pattern.starts[end];) {
        const Slot count = std::min(batch, pattern.starts[end] - first);
        for (Slot filled = 0; filled < count;) {
            const Slot column_end = pattern.starts[column + 1] - first;
            const Slot stop = std::min(column_end, count);
            const Slot code = code_of(column);
            do {
                // The next batch arrives while this one is visited.
                __builtin_prefetch(pattern.rows + std::min<Index>(Index{first} + batch + filled, pattern.entries));
                std::fill_n(columns + filled, lanes, code);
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
template <class CodeOf, class ScanBatch>
PatternScan scan_batches(const Pattern& pattern, CodeOf code_of_column, ScanBatch scan_batch,
                         TouchedRanks* touched = nullptr) {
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
                for_each_batch(pattern, begin, stop, code_of_column,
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

/// What an entry adds to the fingerprint, by the codes of its row and its column.
constexpr std::uint64_t term_of(Slot row, Slot column) {
    const Slot half = row >> 1;
    const Slot with_sign = (half & -static_cast<Slot>(row < column)) - (half & -static_cast<Slot>(row > column));
    return static_cast<std::uint64_t>(std::int64_t{with_sign} * (column >> 1));
}

/// The fingerprint needs a RandomCode.
template <class Code>
PatternScan check_rows(const Pattern& pattern, Code code_of, const Batch& batch) {
    const Slot* const rows = pattern.rows + batch.first;
    const Slot* const columns = batch.columns;
    std::uint32_t highest = 0;
    Slot loops = 0;
    Slot descents = 0;
    std::uint64_t fingerprint = 0;
    for (Slot k = 0; k < batch.count; ++k) {
        const Slot row = code_of(rows[k]);
        highest = std::max(highest, static_cast<std::uint32_t>(rows[k]));
        loops += static_cast<Slot>(row == columns[k]);
        if constexpr (std::same_as<Code, RandomCode>) fingerprint += term_of(row, columns[k]);
    }
    for (Slot k = batch.first == 0 ? 1 : 0; k < batch.count; ++k)
        descents += static_cast<Slot>(columns[k - 1] == columns[k]) & static_cast<Slot>(rows[k - 1] >= rows[k]);
    return {highest < static_cast<std::uint32_t>(pattern.row_count), descents == 0, loops, fingerprint};
}

template <class Bits>
Bits bits_at(const void* values, Slot k) {
    Bits bits = 0;
    std::memcpy(&bits, static_cast<const char*>(values) + sizeof(Bits) * static_cast<std::size_t>(k), sizeof(Bits));
    return bits;
}

/// An entry's value changes both of its codes alike.
template <class Bits>
std::uint64_t fingerprint(const Pattern& pattern, const void* values, RandomCode code_of, const Batch& batch) {
    const Slot* const rows = pattern.rows + batch.first;
    std::uint64_t sum = 0;
    for (Slot k = 0; k < batch.count; ++k) {
        const Bits bits = bits_at<Bits>(values, batch.first + k);
        const auto with_value = [bits](Slot code) {
            code = RandomCode{static_cast<std::uint32_t>(bits)}(code);
            if constexpr (sizeof(Bits) > 4) code = RandomCode{static_cast<std::uint32_t>(bits >> 32)}(code);
            return code;
        };
        sum += term_of(with_value(code_of(rows[k])), with_value(batch.columns[k]));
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
    const RandomCode code_of{fresh_seed()};
    const auto scan_batch = [&](const Batch& batch) {
        return PatternScan{.fingerprint = fingerprint<Bits>(pattern, values, code_of, batch)};
    };
    return scan_batches(pattern, code_of, scan_batch).fingerprint == 0;
}

}  // namespace

std::uint32_t fresh_seed() { return std::random_device()(); }

PatternScan scan_pattern(const Pattern& pattern, Slot first_column, std::optional<std::uint32_t> seed,
                         TouchedRanks* touched) {
    const auto scan_by = [&](auto code_of) {
        return scan_batches(
            pattern, [=](Slot column) { return code_of(first_column + column); },
            [&](const Batch& batch) { return check_rows(pattern, code_of, batch); }, touched);
    };
    return seed ? scan_by(RandomCode{*seed}) : scan_by(std::identity{});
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
