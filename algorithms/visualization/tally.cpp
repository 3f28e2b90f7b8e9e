#include <semigrid/algorithms/visualization/tally.hpp>

#include <fmt/format.h>

#include <semigrid/algorithms/visualization/detail/index_order.hpp>
#include <semigrid/algorithms/visualization/detail/local_tally.hpp>
#include <semigrid/primitives/parallel/exchange.hpp>

namespace semigrid {
namespace {

using detail::CellSum;
using detail::CellSums;

void require_within(const Cut& cut, Index size, std::string_view what) {
    if (cut.begin < 0 || cut.begin > cut.end || cut.end > size || cut.step < 1 || cut.step > std::max<Index>(size, 1))
        throw Error(fmt::format("the window is not within the matrix's {} {}", size, what));
    if (cut.cells() > Cut::most_cells)
        throw Error(fmt::format("a window's {} can be cut into at most {} cells", what, Cut::most_cells));
}

int count_categories(const TallyOptions& options) {
    const bool by_row = options.category_of_row != nullptr;
    if (options.by_triangle + by_row + !options.bounds.empty() > 1)
        throw Error("entries are coloured by triangle, by value or by row, but not by two of them");
    if (std::ssize(options.bounds) >= TallyOptions::most_categories ||
        std::adjacent_find(options.bounds.begin(), options.bounds.end(), std::not_fn(std::less{})) !=
            options.bounds.end()) {
        throw Error("ranges have up to 7 bounds, in ascending order");
    }
    if (by_row) return TallyOptions::most_categories;
    return options.by_triangle ? 3 : static_cast<int>(options.bounds.size()) + 1;
}

/// The sums come sorted, and one may come from several ranks.
Buffer<TalliedCell> cells_from(const CellSums& sums, int categories, bool weighed) {
    Buffer<TalliedCell> cells;
    for (std::size_t k = 0; k < sums.size();) {
        TalliedCell cell{sums[k].index / categories, 0, 0, 0};
        const Index first = cell.cell * categories;
        for (double most = 0; k < sums.size() && sums[k].index < first + categories;) {
            const Index slot = sums[k].index;
            double weight = 0;
            for (; k < sums.size() && sums[k].index == slot; ++k) {
                cell.entries += sums[k].value.entries;
                weight += weighed ? sums[k].value.weight : static_cast<double>(sums[k].value.entries);
            }
            cell.weight += weight;
            if (weight > most) cell.category = static_cast<int>(slot - first);
            most = std::max(most, weight);
        }
        cells.push_back(cell);
    }
    return cells;
}

}  // namespace

Buffer<TalliedCell> tally(const EntryIndex& index, const Arrangement& arrangement, const TallyOptions& options) {
    const Communicator& comm = index.communicator();
    require_within(options.rows, index.shape().rows, "rows");
    require_within(options.columns, index.shape().columns, "columns");
    if (options.every < 1) throw Error("every k-th row needs a k from 1");
    const int categories = count_categories(options);
    CellSums sums;
    agree(comm, [&] {
        const Buffer<std::uint8_t>* const of_row = options.category_of_row;
        if (of_row != nullptr && (of_row->size() != index.piece().rows.size() ||
                                  std::any_of(of_row->begin(), of_row->end(), [&](int k) { return k >= categories; })))
            throw LocalError("each row of the index needs a category below 8");
        sums = detail::local_tally(index, arrangement, options, categories);
    });

    // Each rank finishes a run of cells, so rank 0 gets a cell once and not from every rank.
    const Index cells_a_rank = options.rows.cells() * options.columns.cells() / comm.size() + 1;
    sums = deliver(comm, std::move(sums), [&](const Indexed<CellSum>& sum) {
        return static_cast<int>(sum.index / (cells_a_rank * categories));
    });
    Buffer<TalliedCell> cells;
    agree(comm, [&] {
        if (comm.size() > 1) detail::sort_by_index(sums);
        cells = cells_from(sums, categories, options.function.has_value());
    });
    return deliver(comm, std::move(cells), [](const TalliedCell&) { return 0; });
}

Buffer<Indexed<Entry>> entries_within(const EntryIndex& index, const Arrangement& arrangement, const Cut& rows,
                                      const Cut& columns) {
    require_within(rows, index.shape().rows, "rows");
    require_within(columns, index.shape().columns, "columns");
    if (rows.step != 1 || columns.step != 1) throw Error("single entries need cells of one row and column");
    const EntryIndex::Piece& piece = index.piece();
    Buffer<Indexed<Entry>> entries;
    agree(index.communicator(), [&] {
        const EntryIndex::Local left = detail::position_in(arrangement.column_places, columns.begin);
        const EntryIndex::Local right = detail::position_in(arrangement.column_places, columns.end);
        for (const Arrangement::Row& row : arrangement.rows_between(rows.begin, rows.end)) {
            for (std::size_t k = row.begin; k < row.end; ++k) {
                const EntryIndex::Local column = arrangement.column_of[k];
                if (column < left || column >= right) continue;
                const std::size_t stored = piece.starts[row.local] + k - row.begin;
                const std::complex<double> value = piece.value(stored);
                entries.push_back(
                    {{piece.rows[row.local], piece.columns[piece.column_of[stored]], value.real(), value.imag()},
                     (row.place - rows.begin) * columns.cells() + arrangement.column_places[column] - columns.begin});
            }
        }
    });
    entries = deliver(index.communicator(), std::move(entries), [](const Indexed<Entry>&) { return 0; });
    agree(index.communicator(), [&] { detail::sort_by_index(entries); });
    return entries;
}

}  // namespace semigrid
