// A matrix that all ranks know, as each rank's rows in CSR.
#pragma once

#include <semigrid/test/support/helpers.hpp>

namespace semigrid::test {

/// A row's entries keep the order in which they are given. Rank 1 has no rows.
template <class I>
struct OwnRows {
    OwnRows(Index order, std::vector<Edge> entries, Index base, const Communicator& comm = world())
        : order(order), base(base), offsets{static_cast<I>(base)} {
        const auto start = [&](int rank) {
            return comm.size() == 1 ? order * rank : order * (rank - int{rank > 1}) / (comm.size() - 1);
        };
        first = start(comm.rank());
        std::ranges::stable_sort(entries, {}, &Edge::from);
        auto entry = std::ranges::lower_bound(entries, first, {}, &Edge::from);
        for (Index row = first; row < start(comm.rank() + 1); ++row) {
            for (; entry != entries.end() && entry->from == row; ++entry)
                indices.push_back(static_cast<I>(entry->to + base));
            offsets.push_back(static_cast<I>(std::ssize(indices) + base));
        }
    }

    Index count() const { return std::ssize(offsets) - 1; }
    CsrRows<I> rows() const { return {count(), order, offsets.data(), indices.data(), nullptr, base}; }

    Index order;
    Index base;
    Index first;
    std::vector<I> offsets;
    std::vector<I> indices;
};

}  // namespace semigrid::test
