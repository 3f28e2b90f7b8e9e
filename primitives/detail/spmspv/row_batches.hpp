// A loop over each column's rows mispredicts at every column's end, and each misprediction throws away the cache misses
// in flight. So columns are copied end to end, most of them by the same instructions whatever their length, and the
// kernels loop over batches of rows.
#pragma once

#include <array>
#include <functional>

#include <semigrid/primitives/detail/storage/workspace.hpp>

namespace semigrid::detail {

/// Rows, each with its parent: the position of its column in a list. A batch is used once it is `full`, and has room
/// for as many again. Loops read and write whole vectors, so there is slack after that.
struct RowBatch {
    static constexpr std::size_t full = 256;
    static constexpr std::size_t slack = 64;
    static constexpr std::size_t room = 2 * full + slack;

    alignas(64) std::array<Slot, room> rows;
    alignas(64) std::array<Slot, room> parents;
};

/// Gets a batch and how many rows it has, which is at least one.
using UseBatch = std::function<void(const RowBatch&, std::size_t)>;

/// Passes the rows of columns[begin], ..., columns[end - 1] to `use`, in order, and counts them. The pattern must have
/// an entry.
std::int64_t for_each_row_batch(const Pattern& pattern, std::span<const Slot> columns, std::size_t begin,
                                std::size_t end, const UseBatch& use);

}  // namespace semigrid::detail
