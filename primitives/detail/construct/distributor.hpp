#pragma once

#include <atomic>
#include <optional>
#include <string>
#include <vector>

#include <semigrid/primitives/containers/matrix.hpp>
#include <semigrid/primitives/detail/construct/block_builder.hpp>
#include <semigrid/primitives/parallel/exchange.hpp>

namespace semigrid::detail {

/// Takes entries on any rank and thread to the blocks that own them. V is Present for a pattern.
template <class V, class M>
class Distributor {
public:
    Distributor(const Layout& rows, const Layout& columns)
        : rows_(rows),
          columns_(columns),
          threads_(max_threads()),
          block_(block_size(rows.row_blocks(), grid().row()), block_size(columns.column_blocks(), grid().column()),
                 2 * threads_),
          outboxes_(static_cast<std::size_t>(threads_)) {
        if (!(rows.grid() == columns.grid())) throw Error("a matrix's rows and columns must lie on one grid");
        for (Outbox& outbox : outboxes_) outbox.by_rank.resize(static_cast<std::size_t>(grid().size()));
    }

    const Grid& grid() const { return rows_.grid(); }
    const Layout& rows() const { return rows_; }
    const Layout& columns() const { return columns_; }

    /// Calls fill(put), where put(row, column, value) takes an entry, and its transpose too if asked.
    template <bool WithTranspose, class Fill>
    void add(int thread, Fill fill) {
        auto& lane = block_.lane(thread);
        std::vector<Buffer<Entry>>& outbox = outboxes_[static_cast<std::size_t>(thread)].by_rank;
        const int me = grid().rank();
        const auto checked = [&, rows = rows_.size(), columns = columns_.size()](auto route) {
            fill([&](Index row, Index column, const V& value) {
                if (row < 0 || row >= rows || column < 0 || column >= columns) {
                    out_of_range_ = true;
                } else {
                    route(row, column, value);
                }
            });
        };
        const auto put = [&](int rank, const Entry& entry) {
            if (rank == me) {
                lane.add(entry);
            } else {
                outbox[rank].push_back(entry);
            }
        };
        if (rows_.is_undivided()) {
            checked([&](Index row, Index column, const V& value) {
                put(0, {static_cast<Slot>(row), static_cast<Slot>(column), value});
                if constexpr (WithTranspose) put(0, {static_cast<Slot>(column), static_cast<Slot>(row), value});
            });
        } else {
            const Blocks& row_blocks = rows_.row_blocks();
            const Blocks& column_blocks = columns_.column_blocks();
            const int grid_columns = grid().columns();
            const auto put_at = [&](Location row, Location column, const V& value) {
                outbox[row_blocks.block_of(row.rank) * grid_columns + column_blocks.block_of(column.rank)].push_back(
                    {row_blocks.offset_of(row.rank) + row.slot, column_blocks.offset_of(column.rank) + column.slot,
                     value});
            };
            checked([&](Index row, Index column, const V& value) {
                const Location of_row = rows_.locate(row);
                const Location of_column = columns_.locate(column);
                put_at(of_row, of_column, value);
                if constexpr (WithTranspose) put_at(of_column, of_row, value);
            });
        }
    }

    void flush() {
        const Communicator& team = grid().team();
        if (team.size() == 1) return;
        Parcels<Entry> parcels{{}, {0}};
        for (int rank = 0; rank < team.size(); ++rank) {
            for (std::size_t thread = 0; rank < grid().size() && thread < outboxes_.size(); ++thread) {
                Buffer<Entry>& waiting = outboxes_[thread].by_rank[rank];
                parcels.items.append(waiting);
                waiting.clear();
            }
            parcels.offsets.push_back(parcels.items.size());
        }
        const Buffer<Entry> received = exchange(team, std::move(parcels)).items;
        if (failure_) return;
        failure_ = failure_of([&] {
            const int parts = std::min(threads_, threads_for(received.size(), elementwise_grain));
            parallel_parts(received.size(), parts, [&](int part, std::size_t begin, std::size_t end) {
                auto& lane = block_.lane(threads_ + part);
                for (std::size_t k = begin; k < end; ++k) lane.add(received[k]);
            });
        });
    }

    CscArrays<V> finish() {
        flush();
        outboxes_.clear();
        agree(grid().team(), [&] {
            if (failure_) throw LocalError(*failure_);
            if (out_of_range_) {
                throw LocalError("an entry lies outside the " + std::to_string(rows_.size()) + " x " +
                                 std::to_string(columns_.size()) + " matrix");
            }
        });
        CscArrays<V> csc;
        grid().run([&] { agree(grid().team(), [&] { csc = block_.finish(); }); });
        return csc;
    }

private:
    using Entry = BlockEntry<V>;
    struct alignas(64) Outbox {
        std::vector<Buffer<Entry>> by_rank;
    };

    Slot block_size(const Blocks& blocks, int block) const { return grid().is_member() ? blocks.size(block) : 0; }

    Layout rows_;
    Layout columns_;
    int threads_;
    BlockBuilder<V, M> block_;
    std::vector<Outbox> outboxes_;
    std::atomic<bool> out_of_range_ = false;
    std::optional<std::string> failure_;
};

}  // namespace semigrid::detail
