// Turns a rank's entries, in any order, into CSC arrays. Scattering each straight to its column would miss the cache
// every time, so they wait in a few hundred buckets of columns, and each bucket is then finished in cache.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <functional>
#include <limits>
#include <memory>
#include <mutex>
#include <numeric>
#include <optional>
#include <vector>

#include <semigrid/primitives/detail/construct/by_columns.hpp>
#include <semigrid/primitives/detail/construct/fixed_order_sum.hpp>
#include <semigrid/primitives/detail/storage/storage.hpp>
#include <semigrid/primitives/model/buffer.hpp>
#include <semigrid/primitives/model/types.hpp>
#include <semigrid/primitives/parallel/threads.hpp>

namespace semigrid::detail {

template <class V>
struct BlockEntry {
    Slot row;
    Slot column;
    [[no_unique_address]] V value;
};

/// M adds the values of duplicates.
template <class V, class M>
class BlockBuilder {
public:
    using Entry = BlockEntry<V>;

    /// One thread's buckets: chains of chunks, cut from slabs.
    class alignas(64) Lane {
    public:
        explicit Lane(std::size_t buckets, int shift) : tails_(buckets), chunks_(buckets), shift_(shift) {}

        void add(const Entry& entry) {
            const auto bucket = static_cast<std::size_t>(entry.column >> shift_);
            Tail& tail = tails_[bucket];
            if (tail.next == tail.end) extend(bucket);
            *tail.next++ = entry;
        }

        template <class Visit>
        void for_each_chunk(std::size_t bucket, Visit visit) const {
            for (const Entry* chunk : chunks_[bucket]) {
                visit(std::span(chunk, chunk == chunks_[bucket].back() ? tails_[bucket].next : chunk + chunk_size));
            }
        }

    private:
        static constexpr std::size_t chunk_size = 504;  // no power of two, or the tails would share cache sets
        struct Tail {
            Entry* next = nullptr;
            Entry* end = nullptr;
        };

        [[gnu::noinline]] void extend(std::size_t bucket) {
            if (slabs_.empty() || used_ + chunk_size > slabs_.back().size()) {
                const std::size_t bytes = slabs_.empty() ? std::size_t{1} << 20 : 2 * largest_recycled_block;
                slabs_.emplace_back(std::max(chunk_size, bytes / sizeof(Entry)));
                used_ = 0;
            }
            Entry* chunk = chunks_[bucket].emplace_back(slabs_.back().data() + used_);
            tails_[bucket] = {chunk, chunk + chunk_size};
            used_ += chunk_size;
        }

        std::vector<Tail> tails_;
        std::vector<std::vector<Entry*>> chunks_;
        std::vector<Buffer<Entry>> slabs_;
        std::size_t used_ = 0;
        int shift_;
    };

    /// Entries that come sorted, lane after lane, are not sorted again.
    BlockBuilder(Slot rows, Slot columns, int lanes)
        : rows_(rows),
          columns_(columns),
          shift_(std::max(8, static_cast<int>(std::bit_width(static_cast<unsigned>(columns))) - 9)),
          buckets_(static_cast<std::size_t>(columns >> shift_) + 1),
          lanes_(static_cast<std::size_t>(lanes), Lane(buckets_, shift_)) {}

    Lane& lane(int number) { return lanes_[static_cast<std::size_t>(number)]; }

    CscArrays<V> finish() {
        std::size_t added = 0;
        for (std::size_t bucket = 0; bucket < buckets_; ++bucket) added += size_of(bucket);
        CscArrays<V> csc{rows_, columns_};
        if (added == 0) return csc;
        // Room that duplicates leave over is never touched, so it takes no memory.
        csc.starts = Buffer<Slot>(static_cast<std::size_t>(columns_) + 1);
        csc.rows = Buffer<Slot>(std::min(added, most_entries));
        if constexpr (has_values) csc.values = Buffer<V>(std::min(added, most_entries));

        const std::size_t total = compress_all(threads_for(added, elementwise_grain), csc);
        if (total > most_entries) refuse_block_size(most_block_entries);
        lanes_.clear();
        csc.starts[columns_] = csc.entries = static_cast<Slot>(total);
        return csc;
    }

private:
    static constexpr bool has_values = !std::is_empty_v<V>;
    static constexpr std::size_t most_entries = most_block_entries;

    /// One bucket as CSC.
    struct Columns {
        Buffer<std::size_t> starts;
        Buffer<Slot> rows;
        Buffer<V> values;
        Buffer<Entry> sorted;
        Buffer<Entry> spare;
    };

    /// Gives the number of entries. A bucket's place depends on the counts of those before it. A thread that is early
    /// leaves its bucket to whichever closes the gap: waiting for its turn would cost, on a busy machine, a time slice
    /// for each bucket.
    std::size_t compress_all(int threads, CscArrays<V>& csc) const {
        struct Compressed {
            Columns columns;
            std::size_t count = 0;
        };
        std::vector<Compressed> of_thread(static_cast<std::size_t>(threads));
        std::vector<std::optional<Compressed>> early(buckets_);
        std::vector<Compressed> spare;
        std::mutex mutex;
        std::size_t next = 0;
        std::size_t total = 0;
        parallel_tasks(buckets_, threads, [&](std::size_t bucket, int thread) {
            Compressed& mine = of_thread[thread];
            mine.count = compress(bucket, mine.columns);
            std::unique_lock lock(mutex);
            early[bucket] = std::exchange(mine, {});
            while (next < buckets_ && early[next]) {
                const std::size_t ready = next++;
                const std::size_t offset = std::exchange(total, total + early[ready]->count);
                lock.unlock();
                Compressed done = std::move(*early[ready]);
                if (offset + done.count <= most_entries) copy_out(ready, done.columns, done.count, offset, csc);
                lock.lock();
                if (std::ssize(spare) < threads) spare.push_back(std::move(done));
            }
            if (spare.empty()) return;
            mine = std::move(spare.back());
            spare.pop_back();
        });
        return total;
    }

    Slot first_column(std::size_t bucket) const { return static_cast<Slot>(bucket << shift_); }
    std::size_t width_of(std::size_t bucket) const {
        return std::min(std::size_t{1} << shift_, static_cast<std::size_t>(columns_ - first_column(bucket)));
    }
    std::size_t size_of(std::size_t bucket) const {
        std::size_t size = 0;
        for (const Lane& lane : lanes_) lane.for_each_chunk(bucket, [&](auto chunk) { size += chunk.size(); });
        return size;
    }
    template <class Visit>
    void for_each_entry(std::size_t bucket, Visit visit) const {
        for (const Lane& lane : lanes_) {
            lane.for_each_chunk(bucket, [&](std::span<const Entry> chunk) {
                for (const Entry& entry : chunk) visit(entry);
            });
        }
    }

    /// Fills `columns` with the bucket's sorted, distinct entries, and returns their number.
    std::size_t compress(std::size_t bucket, Columns& columns) const {
        const std::size_t width = width_of(bucket);
        const std::size_t size = size_of(bucket);
        const Slot first = first_column(bucket);
        columns.starts = Buffer<std::size_t>(width + 2, 0);
        std::size_t* const cursor = columns.starts.data() + 1;
        for_each_entry(bucket, [&](const Entry& entry) { ++cursor[entry.column - first + 1]; });
        std::partial_sum(cursor, cursor + width + 1, cursor);
        columns.rows.resize(size);
        columns.values.resize(has_values ? size : 0);
        Slot* const rows = columns.rows.data();
        const auto place = [&](const Entry& entry) {
            const std::size_t k = cursor[entry.column - first]++;
            rows[k] = entry.row;
            if constexpr (has_values) columns.values[k] = entry.value;
        };
        for_each_entry(bucket, place);
        if (all_columns_are(columns, width, std::less{})) return size;
        if (!all_columns_are(columns, width, std::less_equal{})) {
            sort_by_row(bucket, size, columns);
            std::copy_backward(cursor - 1, cursor + width - 1, cursor + width);
            for (const Entry& entry : columns.sorted) place(entry);
        }
        return merge_duplicates(columns, width);
    }

    /// Whether each row and the next in its column are in `order`. One vectorized pass counts the exceptions
    /// anywhere; those at the columns' ends are then taken off.
    template <class Order>
    static bool all_columns_are(const Columns& columns, std::size_t width, Order order) {
        const Slot* const rows = columns.rows.data();
        std::size_t exceptions = 0;
        for (std::size_t k = 1; k < columns.rows.size(); ++k) exceptions += !order(rows[k - 1], rows[k]);
        for (std::size_t column = 0; column < width; ++column) {
            const std::size_t k = columns.starts[column];
            if (k > 0 && k < columns.starts[column + 1]) exceptions -= !order(rows[k - 1], rows[k]);
        }
        return exceptions == 0;
    }

    /// A least-significant-digit radix sort, into columns.sorted.
    void sort_by_row(std::size_t bucket, std::size_t size, Columns& columns) const {
        const auto [lowest, highest] = std::minmax_element(columns.rows.begin(), columns.rows.end());
        const Slot base = *lowest;
        const int bits = std::max(1, static_cast<int>(std::bit_width(static_cast<unsigned>(*highest - base))));
        const int passes = (bits + 10) / 11;
        const int digit_bits = (bits + passes - 1) / passes;
        columns.sorted.resize(size);
        columns.spare.resize(size);
        for (int pass = 0; pass < passes; ++pass) {
            const auto digit = [&, shift = pass * digit_bits](Slot row) {
                return ((row - base) >> shift) & ((1 << digit_bits) - 1);
            };
            Buffer<std::size_t> cursor((std::size_t{1} << digit_bits) + 1, 0);
            for (const Slot row : columns.rows) ++cursor[digit(row) + 1];
            std::partial_sum(cursor.begin(), cursor.end(), cursor.begin());
            const auto place = [&, to = columns.spare.data()](const Entry& entry) {
                to[cursor[digit(entry.row)]++] = entry;
            };
            if (pass == 0) {
                for_each_entry(bucket, place);
            } else {
                std::for_each(columns.sorted.begin(), columns.sorted.end(), place);
            }
            columns.sorted.swap(columns.spare);
        }
    }

    static std::size_t merge_duplicates(Columns& columns, std::size_t width) {
        std::size_t kept = 0;
        for (std::size_t column = 0, k = 0; column < width; ++column) {
            const std::size_t end = columns.starts[column + 1];
            columns.starts[column] = kept;
            for (; k < end; ++kept) {
                const std::size_t first = k;
                while (++k < end && columns.rows[k] == columns.rows[first]) {
                }
                columns.rows[kept] = columns.rows[first];
                if constexpr (has_values)
                    columns.values[kept] = sum_in_fixed_order<M>(std::span(&columns.values[first], k - first));
            }
        }
        return kept;
    }

    void copy_out(std::size_t bucket, const Columns& columns, std::size_t count, std::size_t offset,
                  CscArrays<V>& csc) const {
        Slot* const starts = csc.starts.data() + first_column(bucket);
        for (std::size_t k = 0; k < width_of(bucket); ++k)
            starts[k] = static_cast<Slot>(offset + (count > 0 ? columns.starts[k] : 0));
        std::copy_n(columns.rows.data(), count, csc.rows.data() + offset);
        if constexpr (has_values) std::copy_n(columns.values.data(), count, csc.values.data() + offset);
    }

    Slot rows_;
    Slot columns_;
    int shift_;
    std::size_t buckets_;
    std::vector<Lane> lanes_;
};

}  // namespace semigrid::detail
