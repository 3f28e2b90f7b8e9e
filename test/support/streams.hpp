#pragma once

#include <complex>
#include <mutex>

#include <semigrid/test/support/helpers.hpp>

namespace semigrid::test {

using EntryMap = std::map<std::pair<Index, Index>, std::complex<double>>;

/// The whole matrix on every rank, mirrored, with duplicates summed.
inline EntryMap whole(EntrySource& source) {
    std::mutex mutex;
    std::vector<Entry> mine;
    stream_mirrored(source, {[&](std::span<const Entry> entries, int) {
                        const std::lock_guard lock(mutex);
                        mine.insert(mine.end(), entries.begin(), entries.end());
                    }});
    EntryMap matrix;
    for (const Entry& entry : from_all_ranks(mine))
        matrix[{entry.row, entry.column}] += std::complex(entry.real, entry.imag);
    return matrix;
}

}  // namespace semigrid::test
