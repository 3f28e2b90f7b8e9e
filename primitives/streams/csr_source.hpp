#pragma once

#include <concepts>

#include <semigrid/primitives/containers/buffer.hpp>
#include <semigrid/primitives/parallel/threads.hpp>
#include <semigrid/primitives/streams/entry_stream.hpp>

namespace semigrid {

/// One rank's rows, which follow those of the rank before. Offsets and global columns count from `base`.
template <std::integral I>
struct CsrRows {
    Index rows;
    Index columns;  ///< of the whole matrix
    const I* offsets;
    const I* indices;
    const double* values = nullptr;  ///< null for a pattern
    Index base = 0;
};

/// A matrix that is distributed by rows, as a stream. It refers to the arrays.
template <std::integral I>
class CsrSource : public EntrySource {
public:
    /// Throws if offsets fall or a column is out of range. Collective.
    CsrSource(const Communicator& comm, const CsrRows<I>& mine) : comm_(comm), mine_(mine) {
        const Index columns = comm_.broadcast(mine.columns);
        agree(comm_, [&] { check(columns); });
        const Index entries = mine.rows > 0 ? start(mine.rows) - start(0) : 0;
        first_row_ = comm_.sum_before(mine.rows);
        shape_ = {comm_.all_reduce<Plus>(mine.rows), columns, Field::real, Symmetry::general,
                  comm_.all_reduce<Plus>(entries)};
        rounds_ = comm_.all_reduce<Max>(entries) / (Index{1} << 22) + 1;
    }

    const Communicator& communicator() const override { return comm_; }
    std::string name() const override { return "the CSR matrix"; }
    Shape shape() const override { return shape_; }

    void stream(const EntrySink& sink) override {
        for (Index round = 0; round < rounds_; ++round) {
            const Index first = part_begin(mine_.rows, round, rounds_);
            const Index count = part_begin(mine_.rows, round + 1, rounds_) - first;
            agree(comm_, [&] {
                parallel_parts(count, threads_for(count, 4096), [&](int thread, Index begin, Index end) {
                    stream_rows(first + begin, first + end, sink, thread);
                });
            });
            sink.flush();
        }
    }

private:
    Index start(Index row) const { return static_cast<Index>(mine_.offsets[row]) - mine_.base; }

    void check(Index columns) const {
        const auto refuse = [&](const std::string& cause) {
            throw LocalError(name() + ", on rank " + std::to_string(comm_.rank()) + ": " + cause);
        };
        if (mine_.rows < 0 || columns < 0 || mine_.columns != columns)
            refuse("a size is negative, or the ranks differ on the columns");
        if (mine_.base != 0 && mine_.base != 1) refuse("the base must be 0 or 1");
        if (mine_.rows == 0) return;
        if (mine_.offsets == nullptr || mine_.offsets[0] < mine_.base)
            refuse("the offsets are null, or start below the base");
        for (Index row = 0; row < mine_.rows; ++row) {
            if (mine_.offsets[row + 1] < mine_.offsets[row])
                refuse("the offsets fall after local row " + std::to_string(row + mine_.base));
        }
        if (mine_.indices == nullptr && start(mine_.rows) > start(0)) refuse("the indices are null");
        for (Index k = start(0); k < start(mine_.rows); ++k) {
            if (const auto column = static_cast<Index>(mine_.indices[k]);
                column < mine_.base || column - mine_.base >= columns)
                refuse("the column " + std::to_string(column) + " is outside the " + std::to_string(columns) +
                       " that count from " + std::to_string(mine_.base));
        }
    }

    void stream_rows(Index begin, Index end, const EntrySink& sink, int thread) const {
        Buffer<Entry> batch;
        for (Index row = begin; row < end; ++row) {
            for (Index k = start(row); k < start(row + 1); ++k) {
                batch.push_back({first_row_ + row, static_cast<Index>(mine_.indices[k]) - mine_.base,
                                 mine_.values != nullptr ? mine_.values[k] : 1});
            }
            if (batch.size() < 512 && row + 1 < end) continue;
            sink.add(batch, thread);
            batch.clear();
        }
    }

    Communicator comm_;
    CsrRows<I> mine_;
    Shape shape_;
    Index first_row_ = 0;
    Index rounds_ = 1;
};

}  // namespace semigrid
