#include <semigrid/algorithms/visualization/tally.hpp>

#include <fmt/core.h>

#include <array>
#include <cmath>

#include <semigrid/primitives/detail/local_sort.hpp>
#include <semigrid/primitives/exchange.hpp>

namespace semigrid {
namespace {

using Local = EntryIndex::Local;
using Row = Arrangement::Row;
using CellColumn = std::uint16_t;
constexpr CellColumn outside = std::numeric_limits<CellColumn>::max();

/// A cell's entries of one category.
struct Share {
    Index entries = 0;
    double weight = 0;  ///< left at 0 if each weighs 1
};
using Shares = Buffer<Indexed<Share>>;

void require_within(const Cut& cut, Index size, std::string_view what) {
    if (cut.begin < 0 || cut.begin > cut.end || cut.end > size || cut.step < 1 || cut.step > std::max<Index>(size, 1))
        throw Error(fmt::format("the window is not within the matrix's {} {}", size, what));
    if (cut.cells() > Cut::most_cells)
        throw Error(fmt::format("a window's {} can be cut into at most {} cells", what, Cut::most_cells));
}

std::span<const Row> rows_between(const Arrangement& arrangement, Index begin, Index end) {
    const auto from = [&](Index place) {
        return std::partition_point(arrangement.rows.begin(), arrangement.rows.end(),
                                    [&](const Row& row) { return row.place < place; });
    };
    return {from(begin), from(end)};
}

template <class T>
void sort_by_index(Buffer<Indexed<T>>& items) {
    detail::sort_by_lead(
        items, [](const Indexed<T>& item) { return static_cast<std::uint64_t>(item.index); },
        [](const Indexed<T>& a, const Indexed<T>& b) { return a.index < b.index; });
}

/// One row of cells while it is summed. It stays in cache, wherever the entries' columns lie.
class alignas(64) Strip {
public:
    explicit Strip(std::size_t slots) : shares_(slots, {}), touched_(slots) {}

    Share& operator[](std::size_t slot) {
        Share& share = shares_[slot];
        if (share.entries == 0) [[unlikely]]
            touched_[touched_count_++] = static_cast<Local>(slot);
        return share;
    }

    /// Leaves it empty. Slots are numbered from `first`.
    Shares take(Index first) {
        if (touched_count_ < shares_.size() / 32) {
            std::sort(touched_.begin(), touched_.begin() + touched_count_);
        } else {
            for (Local slot = 0, found = 0; found < touched_count_; ++slot) {
                touched_[found] = slot;
                found += shares_[slot].entries > 0 ? 1 : 0;
            }
        }
        Shares taken(std::exchange(touched_count_, 0));
        for (std::size_t k = 0; k < taken.size(); ++k)
            taken[k] = {std::exchange(shares_[touched_[k]], {}), first + touched_[k]};
        return taken;
    }

private:
    Buffer<Share> shares_;
    Buffer<Local> touched_;
    Local touched_count_ = 0;
};

/// This rank's shares, by cell and then category.
class LocalTally {
public:
    LocalTally(const EntryIndex& index, const Arrangement& arrangement, const TallyOptions& options, int categories)
        : piece_(index.piece()),
          arrangement_(arrangement),
          options_(options),
          categories_(categories),
          cell_columns_(piece_.columns.size()) {
        const Cut columns = options.columns;
        detail::parallel_for(cell_columns_.size(), [&, first = columns.begin / columns.step](std::size_t k) {
            const Index place = arrangement.column_places[k];
            const bool within = place >= columns.begin && place < columns.end;
            cell_columns_[k] = within ? static_cast<CellColumn>(place / columns.step - first) : outside;
        });
    }

    Shares shares() const {
        const Cut& rows = options_.rows;
        const Index slots = options_.columns.cells() * categories_;
        const int threads = detail::threads_for(rows_between(arrangement_, rows.begin, rows.end).size(), 1024);
        std::vector<Strip> strips(static_cast<std::size_t>(threads), Strip(static_cast<std::size_t>(slots)));
        std::vector<Shares> by_cell_row(static_cast<std::size_t>(rows.cells()));
        detail::parallel_tasks(by_cell_row.size(), threads, [&](std::size_t task, int thread) {
            const auto cell_row = static_cast<Index>(task);
            add(rows_between(arrangement_, rows.first(cell_row), rows.first(cell_row + 1)), strips[thread]);
            by_cell_row[task] = strips[thread].take(cell_row * slots);
        });
        Shares all;
        all.reserve(std::transform_reduce(by_cell_row.begin(), by_cell_row.end(), std::size_t{0}, std::plus{},
                                          std::mem_fn(&Shares::size)));
        for (const Shares& part : by_cell_row) all.append(part);
        return all;
    }

private:
    /// The entries of a row that the part keeps.
    struct Run {
        std::size_t begin;
        std::size_t end;
        Index row;
        /// An entry's category is `category`, plus one for each of these columns that it is not left of.
        int category;
        EntryIndex::Diagonal steps;

        int category_of(Local column) const {
            return category + static_cast<int>(column >= steps.begin) + static_cast<int>(column >= steps.end);
        }
    };

    void add(std::span<const Row> rows, Strip& strip) const {
        if (options_.function) {
            options_.function->with([&](auto function) {
                for_each_run(rows, true, [&](const Run& run) { add_values<true>(run, function, strip); });
            });
        } else if (!options_.ranges.empty() || !options_.bounds.empty()) {
            const auto one = [](const Entry&) { return 1.0; };
            for_each_run(rows, true, [&](const Run& run) { add_values<false>(run, one, strip); });
        } else {
            for_each_run(rows, false, [&](const Run& run) { add_pattern(run, strip); });
        }
    }

    template <class Visit>
    void for_each_run(std::span<const Row> rows, bool with_values, Visit visit) const {
        constexpr std::size_t ahead = 8;
        constexpr Local never = std::numeric_limits<Local>::max();
        const bool needs_diagonal = options_.by_triangle || options_.part != Part::whole;
        for (std::size_t k = 0; k < rows.size(); ++k) {
            if (k + ahead < rows.size()) prefetch(rows[k + ahead], with_values, needs_diagonal);
            const Row& row = rows[k];
            if (options_.every > 1 && row.place % options_.every != 0) continue;
            Run run{row.start, row.start + row.length, row.place, 0, {never, never}};
            if (options_.category_of_row != nullptr) run.category = (*options_.category_of_row)[row.local];
            if (needs_diagonal) {
                const EntryIndex::Diagonal diagonal = piece_.diagonals[row.local];
                if (options_.by_triangle) run.steps = diagonal;
                if (options_.part == Part::lower) run.end = first_from(run, diagonal.end);
                if (options_.part == Part::upper) run.begin = first_from(run, diagonal.begin);
            }
            visit(run);
        }
    }

    /// In another order the rows lie all over memory.
    void prefetch(const Row& row, bool values, bool diagonal) const {
        const std::size_t length = std::min<std::size_t>(row.length, 64);
        for (std::size_t k = 0; k < length + 15; k += 16) __builtin_prefetch(piece_.column_of.data() + row.start + k);
        for (std::size_t k = 0; values && !piece_.values.empty() && k < length + 7; k += 8)
            __builtin_prefetch(piece_.values.data() + row.start + k);
        if (diagonal) __builtin_prefetch(&piece_.diagonals[row.local]);
    }

    std::size_t first_from(const Run& run, Local column) const {
        const Local* columns = piece_.column_of.data();
        return static_cast<std::size_t>(std::lower_bound(columns + run.begin, columns + run.end, column) - columns);
    }

    void add_pattern(const Run run, Strip& strip) const {
        const Local* const column_of = piece_.column_of.data();
        const CellColumn* const cell_columns = cell_columns_.data();
        const int categories = categories_;
        for (std::size_t k = run.begin; k < run.end; ++k) {
            const Local column = column_of[k];
            if (const CellColumn cell = cell_columns[column]; cell != outside)
                ++strip[cell * categories + run.category_of(column)].entries;
        }
    }

    template <bool weighed, class Function>
    void add_values(const Run run, Function function, Strip& strip) const {
        const Local* const column_of = piece_.column_of.data();
        const CellColumn* const cell_columns = cell_columns_.data();
        const double* const values = piece_.values.empty() ? nullptr : piece_.values.data();
        const std::span<const ValueRange> ranges = options_.ranges;
        const std::span<const double> bounds = options_.bounds;
        const VisualizationHeader* const blocks = options_.blocks;
        const double height = blocks != nullptr ? static_cast<double>(blocks->rows.length(run.row)) : 1;
        const int categories = categories_;
        for (std::size_t k = run.begin; k < run.end; ++k) {
            const Local column = column_of[k];
            const CellColumn cell = cell_columns[column];
            const double value = values != nullptr ? values[k] : 1;
            bool kept = cell != outside && std::isfinite(value);
            for (const ValueRange& range : ranges) kept = kept && range.keeps(value);
            if (!kept) continue;
            double weight = 1;
            if constexpr (weighed) {
                const std::complex<double> a = piece_.value(k);
                weight = std::abs(function(Entry{0, 0, a.real(), a.imag()}));
                if (blocks != nullptr)
                    weight *= height * static_cast<double>(blocks->columns.length(piece_.columns[column]));
                if (weight == 0) continue;
            }
            int category = run.category_of(column);
            for (const double bound : bounds) category += static_cast<int>(value >= bound);
            Share& share = strip[cell * categories + category];
            ++share.entries;
            if constexpr (weighed) share.weight += weight;
        }
    }

    const EntryIndex::Piece& piece_;
    const Arrangement& arrangement_;
    const TallyOptions& options_;
    int categories_;
    Buffer<CellColumn> cell_columns_;
};

int count_categories(const TallyOptions& options) {
    const bool by_row = options.category_of_row != nullptr;
    if (options.by_triangle + by_row + !options.bounds.empty() > 1)
        throw Error("entries are coloured by triangle, by value or by row, but not by two of them");
    if (std::ssize(options.bounds) >= TallyOptions::most_categories ||
        std::adjacent_find(options.bounds.begin(), options.bounds.end(), std::not_fn(std::less{})) !=
            options.bounds.end()) {
        throw Error("ranges have up to 7 bounds, in ascending order");
    }
    return by_row                ? TallyOptions::most_categories
           : options.by_triangle ? 3
                                 : static_cast<int>(options.bounds.size()) + 1;
}

/// Shares come sorted, and one may come from several ranks.
Buffer<TalliedCell> cells_from(const Shares& shares, int categories, bool weighed) {
    Buffer<TalliedCell> cells;
    for (std::size_t k = 0; k < shares.size();) {
        TalliedCell cell{shares[k].index / categories, 0, 0, 0};
        const Index first = cell.cell * categories;
        for (double most = 0; k < shares.size() && shares[k].index < first + categories;) {
            const Index slot = shares[k].index;
            double weight = 0;
            for (; k < shares.size() && shares[k].index == slot; ++k) {
                cell.entries += shares[k].value.entries;
                weight += weighed ? shares[k].value.weight : static_cast<double>(shares[k].value.entries);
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
    Shares shares;
    agree(comm, [&] {
        const Buffer<std::uint8_t>* const of_row = options.category_of_row;
        if (of_row != nullptr && (of_row->size() != index.piece().rows.size() ||
                                  std::any_of(of_row->begin(), of_row->end(), [&](int k) { return k >= categories; })))
            throw LocalError("each row of the index needs a category below 8");
        shares = LocalTally(index, arrangement, options, categories).shares();
    });

    // Each rank finishes a run of cells, so rank 0 gets a cell once and not from every rank.
    const Index cells_a_rank = options.rows.cells() * options.columns.cells() / comm.size() + 1;
    shares = deliver(comm, std::move(shares), [&](const Indexed<Share>& share) {
        return static_cast<int>(share.index / (cells_a_rank * categories));
    });
    Buffer<TalliedCell> cells;
    agree(comm, [&] {
        if (comm.size() > 1) sort_by_index(shares);
        cells = cells_from(shares, categories, options.function.has_value());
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
        for (const Row& row : rows_between(arrangement, rows.begin, rows.end)) {
            for (std::size_t k = row.start; k < row.start + row.length; ++k) {
                const Index place = arrangement.column_places[piece.column_of[k]];
                if (place < columns.begin || place >= columns.end) continue;
                const std::complex<double> value = piece.value(k);
                entries.push_back(
                    {{piece.rows[row.local], piece.columns[piece.column_of[k]], value.real(), value.imag()},
                     (row.place - rows.begin) * (columns.end - columns.begin) + place - columns.begin});
            }
        }
    });
    entries = deliver(index.communicator(), std::move(entries), [](const Indexed<Entry>&) { return 0; });
    agree(index.communicator(), [&] { sort_by_index(entries); });
    return entries;
}

}  // namespace semigrid
