#include <semigrid/primitives/detail/construct/rows_to_blocks.hpp>

#include <semigrid/primitives/detail/construct/sort_column.hpp>
#include <semigrid/primitives/detail/storage/grid_exchange.hpp>
#include <semigrid/primitives/detail/widest_vectors.hpp>

namespace semigrid::detail {
namespace {

void require_block_fits(const Communicator& team, std::size_t entries) {
    if (const std::size_t most = team.all_reduce<Max>(entries); most > most_block_entries) {
        throw Error("one rank would hold " + std::to_string(most) +
                    " entries, and a block holds fewer than 2^31: use more ranks");
    }
}

/// Sends part_for(rank) to each rank, and receives their parts end to end at allocate(bytes).
template <class PartFor>
void send_parts(const Communicator& team, PartFor part_for, const std::function<void*(std::size_t)>& allocate) {
    std::vector<Outgoing> outgoing;
    std::vector<int> sources;
    for (int rank = 0; rank < team.size(); ++rank) {
        outgoing.push_back({rank, std::as_bytes(std::span<const Slot>(part_for(rank)))});
        sources.push_back(rank);
    }
    exchange_bytes(team, outgoing, sources, Headers::collective, allocate);
}

/// On a grid of one row with Distribution::blocks, a block is a run of whole columns with their global indices.
CscArrays<Present> move_whole_rows(const Layout& vertices, const LocalRows& rows) {
    const Grid& grid = vertices.grid();
    const Pattern& pattern = rows.pattern;
    const auto first_of = [&](int rank) { return rank < grid.size() ? vertices.index({rank, 0}) : vertices.size(); };
    const auto first_row_for = [&](int rank) {
        return static_cast<Slot>(std::clamp<Index>(first_of(rank) - rows.first, 0, pattern.column_count));
    };
    Buffer<Slot> lengths(static_cast<std::size_t>(pattern.column_count));
    parallel_for(lengths.size(), [&](std::size_t row) { lengths[row] = pattern.length(static_cast<Slot>(row)); });

    const auto columns = static_cast<Slot>(vertices.local_size());
    CscArrays<Present> block = room_for_block(static_cast<Slot>(vertices.size()), columns, 0);
    Slot* const starts = block.starts.data();
    send_parts(
        grid.team(),
        [&](int rank) {
            return std::span(lengths.data() + first_row_for(rank), lengths.data() + first_row_for(rank + 1));
        },
        [&](std::size_t) { return starts + 1; });
    const std::size_t entries = std::accumulate(starts, starts + columns + 1, std::size_t{0});
    require_block_fits(grid.team(), entries);
    std::partial_sum(starts, starts + columns + 1, starts);
    agree(grid.team(), [&] { block.rows = Buffer<Slot>(entries); });
    const auto start_for = [&](int rank) { return pattern.rows + pattern.starts[first_row_for(rank)]; };
    send_parts(
        grid.team(), [&](int rank) { return std::span(start_for(rank), start_for(rank + 1)); },
        [&](std::size_t) { return block.rows.data(); });

    const Pattern arrived{starts, block.rows.data(), block.row_count, columns, starts[columns]};
    drop_loops({static_cast<Slot>(first_of(grid.rank())), arrived}, block);
    return block;
}

/// Cuts rows into stretches, one for each row block that they touch. A stretch is written as the column's position in
/// its block, the length, and the rows' positions in theirs.
class Stretches {
public:
    Stretches(const Layout& vertices, std::size_t expected_slots)
        : vertices_(vertices), by_rank_(static_cast<std::size_t>(vertices.grid().team().size())) {
        const Grid& grid = vertices.grid();
        for (int rank = 0; rank < grid.size(); ++rank) {
            piece_begins_.push_back(piece_begins_.back() + vertices.size_of_piece(rank));
            by_rank_[rank].reserve(expected_slots / grid.size());
        }
    }

    void add_row(Slot row, std::span<const Slot> indices) {
        positions_.reserve(indices.size() + overrun + 1);
        Slot* const positions = positions_.data();
        std::size_t count = 0;
        for (const Slot index : indices) {
            const auto [rank, slot] = vertices_.locate(index);
            positions[count] = piece_begins_[rank] + slot;
            count += static_cast<std::size_t>(index != row);
        }
        sort_column(positions, count);

        const Location owner = vertices_.locate(row);
        const Blocks& column_blocks = vertices_.column_blocks();
        const Slot column = column_blocks.offset_of(owner.rank) + owner.slot;
        const int grid_columns = vertices_.grid().columns();
        std::size_t begin = 0;
        for (int first_rank = 0; begin < count; first_rank += grid_columns) {
            const Slot block_end = piece_begins_[first_rank + grid_columns];
            std::size_t end = 0;
            for (std::size_t k = 0; k < count; ++k) end += static_cast<std::size_t>(positions[k] < block_end);
            append(by_rank_[first_rank + column_blocks.block_of(owner.rank)], column, {positions + begin, end - begin},
                   piece_begins_[first_rank]);
            begin = end;
        }
    }

    void append(const Stretches& later) {
        for (std::size_t rank = 0; rank < by_rank_.size(); ++rank) by_rank_[rank].append(later.by_rank_[rank]);
    }

    const Buffer<Slot>& for_rank(int rank) const { return by_rank_[static_cast<std::size_t>(rank)]; }

    static constexpr std::size_t header = 2;

private:
    static void append(Buffer<Slot>& target, Slot column, std::span<const Slot> positions, Slot block_begin) {
        const std::size_t size = target.size();
        target.reserve(size + header + positions.size() + overrun);
        Slot* const stretch = target.data() + size;
        stretch[0] = column;
        stretch[1] = static_cast<Slot>(positions.size());
        for (std::size_t first = 0; first < positions.size(); first += overrun) {
#pragma omp simd
            for (std::size_t k = first; k < first + overrun; ++k)
                stretch[header + k] = positions.data()[k] - block_begin;
        }
        target.resize(positions.empty() ? size : size + header + positions.size());
    }

    const Layout& vertices_;
    std::vector<Slot> piece_begins_{0};
    std::vector<Buffer<Slot>> by_rank_;
    Buffer<Slot> positions_;
};

Stretches cut_into_stretches(const Layout& vertices, const LocalRows& rows) {
    const Pattern& pattern = rows.pattern;
    const auto entries = static_cast<std::size_t>(pattern.entries);
    const std::size_t stretches = std::min(entries, std::size_t{1} * pattern.column_count * vertices.grid().rows());
    const int threads = threads_for(entries, elementwise_grain);
    std::vector<Stretches> parts;
    parts.reserve(threads);
    for (int part = 0; part < threads; ++part)
        parts.emplace_back(vertices, (entries + Stretches::header * stretches) / (part == 0 ? 1 : threads));
    parallel_parts(parts.size(), threads, [&](int part, std::size_t, std::size_t) {
        const Slot end = pattern.first_column_of_part(part + 1, threads);
        with_widest_vectors([&] {
            for (Slot row = pattern.first_column_of_part(part, threads); row < end; ++row)
                parts[part].add_row(rows.first + row, pattern.column(row));
        });
    });
    for (const Stretches& later : std::span(parts).subspan(1)) parts.front().append(later);
    return std::move(parts.front());
}

/// Calls visit(column, rows) for each stretch.
template <class Visit>
void for_each_stretch(const Buffer<Slot>& stretches, Visit visit) {
    for (const Slot* stretch = stretches.begin(); stretch < stretches.end(); stretch += Stretches::header + stretch[1])
        visit(stretch[0], std::span(stretch + Stretches::header, static_cast<std::size_t>(stretch[1])));
}

CscArrays<Present> move_stretches(const Layout& vertices, const LocalRows& rows) {
    const Grid& grid = vertices.grid();
    Buffer<Slot> arrived;
    {
        std::optional<Stretches> stretches;
        agree(grid.team(), [&] { stretches.emplace(cut_into_stretches(vertices, rows)); });
        send_parts(
            grid.team(), [&](int rank) -> const Buffer<Slot>& { return stretches->for_rank(rank); },
            [&](std::size_t bytes) {
                arrived.resize(bytes / sizeof(Slot));
                return arrived.data();
            });
    }
    const auto block_size = [&](auto side) { return grid.is_member() ? static_cast<Slot>(side(vertices).size()) : 0; };
    CscArrays<Present> block = room_for_block(block_size(row_side), block_size(column_side), 0);
    Slot* const starts = block.starts.data();
    std::fill_n(starts + 1, block.column_count, 0);
    std::size_t entries = 0;
    for_each_stretch(arrived, [&](Slot column, std::span<const Slot> positions) {
        starts[column + 1] = static_cast<Slot>(positions.size());
        entries += positions.size();
    });
    require_block_fits(grid.team(), entries);
    std::partial_sum(starts, starts + block.column_count + 1, starts);
    block.entries = static_cast<Slot>(entries);
    agree(grid.team(), [&] { block.rows = Buffer<Slot>(entries); });
    for_each_stretch(arrived, [&](Slot column, std::span<const Slot> positions) {
        std::copy(positions.begin(), positions.end(), block.rows.data() + starts[column]);
    });
    return block;
}

}  // namespace

CscArrays<Present> rows_to_blocks(const Layout& vertices, const LocalRows& rows) {
    const bool whole_rows = vertices.grid().rows() == 1 && vertices.is_contiguous();
    if (whole_rows) return move_whole_rows(vertices, rows);
    return move_stretches(vertices, rows);
}

}  // namespace semigrid::detail
