#include <semigrid/algorithms/visualization/detail/local_tally.hpp>

#include <array>
#include <bit>
#include <cmath>

#include <semigrid/algorithms/visualization/detail/index_order.hpp>

namespace semigrid::detail {
namespace {

using Local = EntryIndex::Local;
using Row = Arrangement::Row;

/// Finds the cell of a column from its position in an arrangement. A table by column would not stay in cache, so this
/// one has a guess for each run of columns, which is right unless a cell ends within the run.
class CellFinder {
public:
    CellFinder(const Buffer<Index>& column_places, const Cut& cut) : first_(position_in(column_places, cut.begin)) {
        for (Index cell = 1; cell <= cut.cells(); ++cell)
            ends_.push_back(position_in(column_places, cut.first(cell)) - first_);
        width_ = ends_.empty() ? 0 : static_cast<Local>(ends_[ends_.size() - 1]);
        ends_.push_back(std::numeric_limits<std::size_t>::max());
        shift_ = static_cast<int>(std::bit_width(width_ / (runs_a_cell * ends_.size())));
        std::uint16_t cell = 0;
        for (std::size_t run = 0; run <= width_ >> shift_; ++run) {
            while (run << shift_ >= ends_[cell]) ++cell;
            guesses_.push_back(cell);
        }
        // A run of its own, or a column outside would step through all the empty cells at the end.
        outside_ = guesses_.size() << shift_;
        guesses_.push_back(static_cast<std::uint16_t>(cut.cells()));
    }

    /// Calls use(k, cell) for each of `columns`. One that is outside the cut gets the cell after the last.
    template <class Use>
    void find(std::span<const Local> columns, Use use) const {
        const auto [first, width, outside, shift] = std::tuple(first_, width_, outside_, shift_);
        const auto [guesses, ends] = std::pair(guesses_.data(), ends_.data());
        for (std::size_t k = 0; k < columns.size(); ++k) {
            const Local from_first = columns[k] - first;  // one to the left wraps round
            const std::size_t offset = from_first < width ? from_first : outside;
            Local cell = guesses[offset >> shift];
            if (offset >= ends[cell]) [[unlikely]] {
                while (offset >= ends[cell]) ++cell;
            }
            use(k, cell);
        }
    }

private:
    static constexpr std::size_t runs_a_cell = 128;

    Local first_;
    Local width_ = 0;
    std::size_t outside_ = 0;
    int shift_ = 0;
    Buffer<std::size_t> ends_;
    Buffer<std::uint16_t> guesses_;
};

/// A sparse accumulator for one row of cells, with a slot for each cell and category. It stays in cache, wherever the
/// entries' columns lie.
class alignas(64) RowAccumulator {
public:
    explicit RowAccumulator(std::size_t slots) : sums_(slots, {}), touched_(slots) {}

    Local slots() const { return static_cast<Local>(sums_.size()); }

    /// `weights` may be null.
    void add(std::span<const Local> slots, const double* weights) {
        CellSum* const sums = sums_.data();
        for (std::size_t k = 0; k < slots.size(); ++k) {
            CellSum& sum = sums[slots[k]];
            if (sum.entries++ == 0) [[unlikely]]
                touched_[touched_count_++] = slots[k];
            if (weights != nullptr) sum.weight += weights[k];
        }
    }

    /// Leaves it empty. Slots are numbered from `first`.
    CellSums take(Index first) {
        if (touched_count_ < sums_.size() / 32) {
            std::sort(touched_.begin(), touched_.begin() + touched_count_);
        } else {
            for (Local slot = 0, found = 0; found < touched_count_; ++slot) {
                touched_[found] = slot;
                found += sums_[slot].entries > 0 ? 1 : 0;
            }
        }
        CellSums taken(std::exchange(touched_count_, 0));
        for (std::size_t k = 0; k < taken.size(); ++k)
            taken[k] = {std::exchange(sums_[touched_[k]], {}), first + touched_[k]};
        return taken;
    }

private:
    Buffer<CellSum> sums_;
    Buffer<Local> touched_;
    Local touched_count_ = 0;
};

/// Entries on their way to an accumulator. Each step is a plain loop over all of them, with no branch to mispredict.
struct Batch {
    static constexpr std::size_t capacity = 1024;
    static constexpr Local dropped = Local{1} << 30;

    std::array<Local, capacity> slots;
    std::array<double, capacity> values;
    std::array<double, capacity> weights;
    std::size_t size = 0;

    template <class Keeps>
    void keep_if(const std::array<double, capacity>& numbers, Keeps keeps) {
        for (std::size_t k = 0; k < size; ++k) slots[k] |= keeps(numbers[k]) ? 0 : dropped;
    }

    void apply_values(const TallyOptions& options) {
        keep_if(values, [](double value) { return std::abs(value) <= std::numeric_limits<double>::max(); });
        for (const ValueRange range : options.ranges) {
            keep_if(values,
                    [&](double value) { return ((value >= range.low) & (value <= range.high)) == range.inside; });
        }
        if (options.function) keep_if(weights, [](double weight) { return weight != 0; });
        for (const double bound : options.bounds) {
            for (std::size_t k = 0; k < size; ++k) slots[k] += values[k] >= bound ? 1 : 0;
        }
    }

    /// Slots beyond the accumulator's are left out.
    void empty_into(RowAccumulator& accumulator, bool weighed) {
        const Local end = accumulator.slots();
        const std::size_t count = std::exchange(size, 0);
        std::size_t kept = 0;
        for (std::size_t k = 0; k < count; ++k) {
            const Local slot = slots[k];
            slots[kept] = slot;
            if (weighed) weights[kept] = weights[k];
            kept += slot < end ? 1 : 0;
        }
        accumulator.add({slots.data(), kept}, weighed ? weights.data() : nullptr);
    }
};

class LocalTally {
public:
    LocalTally(const EntryIndex& index, const Arrangement& arrangement, const TallyOptions& options, int categories)
        : piece_(index.piece()),
          arrangement_(arrangement),
          options_(options),
          values_(arrangement.values.empty() ? piece_.values : arrangement.values),
          finder_(arrangement.column_places, options.columns),
          categories_(categories),
          with_values_(options.function || !options.ranges.empty() || !options.bounds.empty()) {}

    CellSums sums() const {
        const Cut& rows = options_.rows;
        const Index slots = options_.columns.cells() * categories_;
        const std::span<const Row> shown = arrangement_.rows_between(rows.begin, rows.end);
        const int threads =
            threads_for(shown.empty() ? 0 : shown.back().end - shown.front().begin, 2 * elementwise_grain);
        std::vector<RowAccumulator> accumulators(static_cast<std::size_t>(threads),
                                                 RowAccumulator(static_cast<std::size_t>(slots)));
        std::vector<CellSums> by_cell_row(static_cast<std::size_t>(rows.cells()));
        parallel_tasks(by_cell_row.size(), threads, [&](std::size_t task, int thread) {
            const auto cell_row = static_cast<Index>(task);
            add(arrangement_.rows_between(rows.first(cell_row), rows.first(cell_row + 1)), accumulators[thread]);
            by_cell_row[task] = accumulators[thread].take(cell_row * slots);
        });
        CellSums all;
        all.reserve(std::transform_reduce(by_cell_row.begin(), by_cell_row.end(), std::size_t{0}, std::plus{},
                                          std::mem_fn(&CellSums::size)));
        for (const CellSums& part : by_cell_row) all.append(part);
        return all;
    }

private:
    void add(std::span<const Row> rows, RowAccumulator& accumulator) const {
        Batch batch;
        const auto flush = [&] {
            if (with_values_) batch.apply_values(options_);
            batch.empty_into(accumulator, options_.function.has_value());
        };
        for (const Row& row : rows) {
            if (options_.every > 1 && row.place % options_.every != 0) continue;
            const Local end = options_.part == Part::lower ? row.diagonal_end : row.end;
            for (Local begin = options_.part == Part::upper ? row.diagonal_begin : row.begin; begin < end;) {
                const auto count = static_cast<Local>(std::min<std::size_t>(end - begin, Batch::capacity - batch.size));
                append(row, begin, count, batch);
                begin += count;
                if (batch.size == Batch::capacity) flush();
            }
        }
        flush();
    }

    void append(const Row& row, Local begin, Local count, Batch& batch) const {
        const std::size_t first = std::exchange(batch.size, batch.size + count);
        Local* const slots = &batch.slots[first];
        const Local category = options_.category_of_row != nullptr ? (*options_.category_of_row)[row.local] : 0;
        finder_.find({&arrangement_.column_of[begin], count},
                     [slots, category, categories = categories_](std::size_t k, Local cell) {
                         slots[k] = cell * categories + category;
                     });
        if (options_.by_triangle) {
            const auto [diagonal, upper] = std::pair(row.diagonal_begin, row.diagonal_end);
            for (Local k = 0; k < count; ++k)
                slots[k] += (begin + k >= diagonal ? 1 : 0) + (begin + k >= upper ? 1 : 0);
        }
        if (!with_values_) return;
        double* const values = &batch.values[first];
        if (values_.empty()) {
            std::fill_n(values, count, 1.0);
        } else {
            std::copy_n(&values_[begin], count, values);
        }
        if (options_.function) weigh(row, begin, {values, count}, &batch.weights[first]);
    }

    void weigh(const Row& row, Local begin, std::span<const double> values, double* weights) const {
        const std::size_t stored = piece_.starts[row.local] + begin - row.begin;
        const std::complex<double>* const complex =
            piece_.complex_values.empty() ? nullptr : &piece_.complex_values[stored];
        options_.function->with([&](auto function) {
            for (std::size_t k = 0; k < values.size(); ++k) {
                const std::complex<double> a = complex != nullptr ? complex[k] : values[k];
                weights[k] = std::abs(function(Entry{0, 0, a.real(), a.imag()}));
            }
        });
        if (options_.blocks == nullptr) return;
        const auto height = static_cast<double>(options_.blocks->rows.length(piece_.rows[row.local]));
        const Local* const columns = &piece_.column_of[stored];
        for (std::size_t k = 0; k < values.size(); ++k) {
            const Index column = piece_.columns[columns[k]];
            weights[k] *= height * static_cast<double>(options_.blocks->columns.length(column));
        }
    }

    const EntryIndex::Piece& piece_;
    const Arrangement& arrangement_;
    const TallyOptions& options_;
    const Buffer<double>& values_;
    CellFinder finder_;
    int categories_;
    bool with_values_;
};

}  // namespace

CellSums local_tally(const EntryIndex& index, const Arrangement& arrangement, const TallyOptions& options,
                     int categories) {
    return LocalTally(index, arrangement, options, categories).sums();
}

}  // namespace semigrid::detail
