#pragma once

#include <array>
#include <concepts>
#include <string>

#include <semigrid/primitives/model/buffer.hpp>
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

namespace detail {

[[noreturn]] inline void refuse_csr(const Communicator& comm, const std::string& cause) {
    throw LocalError("the CSR matrix, on rank " + std::to_string(comm.rank()) + ": " + cause);
}

template <class I>
void check_offsets(const Communicator& comm, const CsrRows<I>& mine) {
    if (mine.base != 0 && mine.base != 1) refuse_csr(comm, "the base must be 0 or 1");
    if (mine.rows == 0) return;
    if (mine.offsets == nullptr || static_cast<Index>(mine.offsets[0]) < mine.base)
        refuse_csr(comm, "the offsets are null, or start below the base");
    const I* const end = mine.offsets + mine.rows + 1;
    if (const I* const lower = std::is_sorted_until(mine.offsets, end); lower != end)
        refuse_csr(comm, "the offsets fall after local row " + std::to_string(lower - mine.offsets - 1 + mine.base));
    if (mine.indices == nullptr && end[-1] > mine.offsets[0]) refuse_csr(comm, "the indices are null");
}

/// The offsets must have been checked.
template <class I>
void check_columns(const Communicator& comm, const CsrRows<I>& mine) {
    if (mine.rows == 0) return;
    for (auto k = static_cast<Index>(mine.offsets[0]); k < static_cast<Index>(mine.offsets[mine.rows]); ++k) {
        const auto column = static_cast<Index>(mine.indices[k - mine.base]);
        if (column >= mine.base && column - mine.base < mine.columns) continue;
        refuse_csr(comm, "the column " + std::to_string(column) + " is outside the " + std::to_string(mine.columns) +
                             " that count from " + std::to_string(mine.base));
    }
}

struct CsrExtent {
    Shape shape;
    Index first_row;     // of this rank
    Index most_entries;  // of any rank
};

/// Throws if the sizes or the offsets are wrong. It reads no index. Collective.
template <class I>
CsrExtent checked_extent(const Communicator& comm, const CsrRows<I>& mine) {
    const Index columns = comm.broadcast(mine.columns);
    agree(comm, [&] {
        if (mine.rows < 0 || columns < 0 || mine.columns != columns)
            refuse_csr(comm, "a size is negative, or the ranks differ on the columns");
        check_offsets(comm, mine);
    });
    const auto entries = static_cast<Index>(mine.rows > 0 ? mine.offsets[mine.rows] - mine.offsets[0] : 0);
    const auto [all_rows, all_entries] = comm.all_reduce<Elementwise<Plus>>(std::array{mine.rows, entries});
    return {{all_rows, columns, Field::real, Symmetry::general, all_entries},
            comm.sum_before(mine.rows),
            comm.all_reduce<Max>(entries)};
}

}  // namespace detail

/// A matrix that is distributed by rows, as a stream. It refers to the arrays.
template <std::integral I>
class CsrSource : public EntrySource {
public:
    /// Throws if offsets fall or a column is out of range. Collective.
    CsrSource(const Communicator& comm, const CsrRows<I>& mine) : comm_(comm), mine_(mine) {
        const detail::CsrExtent extent = detail::checked_extent(comm_, mine);
        agree(comm_, [&] { detail::check_columns(comm_, mine); });
        first_row_ = extent.first_row;
        shape_ = extent.shape;
        rounds_ = extent.most_entries / (Index{1} << 22) + 1;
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
            throw_if_stopped();
        }
    }

private:
    Index start(Index row) const { return static_cast<Index>(mine_.offsets[row]) - mine_.base; }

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
