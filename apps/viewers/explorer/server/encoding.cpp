#include <semigrid/apps/viewers/explorer/server/encoding.hpp>

#include <bit>
#include <numeric>

#include <semigrid/primitives/indexing.hpp>
#include <semigrid/primitives/parallel/exchange.hpp>

namespace semigrid::app {
namespace {

using nlohmann::json;

/// As wholeNumbers of decode.js reads them: differences, with the sign in the lowest bit, seven bits to a byte.
class WholeNumbers {
public:
    void add(Index number) {
        const auto bits = static_cast<std::uint64_t>(number);
        const std::uint64_t difference = bits - std::exchange(last_, bits);
        const bool falls = static_cast<Index>(difference) < 0;
        const std::uint64_t magnitude = falls ? -difference : difference;
        std::uint64_t code = magnitude << 1 | std::uint64_t{falls};
        for (; code > 127; code >>= 7) bytes_.push_back(static_cast<std::uint8_t>(code | 128));
        bytes_.push_back(static_cast<std::uint8_t>(code));
    }

    json packed(bool quick = false) const { return app::packed(bytes_, quick); }

private:
    Buffer<std::uint8_t> bytes_;
    std::uint64_t last_ = 0;
};

json packed_whole(const Buffer<Index>& numbers) {
    WholeNumbers whole;
    for (const Index number : numbers) whole.add(number);
    return whole.packed();
}

template <class T, class Items, class Function>
Buffer<T> each(const Items& items, Function function) {
    Buffer<T> results(items.size());
    std::transform(items.begin(), items.end(), results.begin(),
                   [&](const auto& item) { return static_cast<T>(std::invoke(function, item)); });
    return results;
}

/// A float's digits with a double's range. The rest would not compress, and depend on the order of the sum.
double short_weight(const TalliedCell& cell) {
    constexpr std::uint64_t last_kept = std::uint64_t{1} << 29;
    const auto bits = std::bit_cast<std::uint64_t>(std::min(cell.weight, 0x1p1023));
    return std::bit_cast<double>((bits + last_kept / 2) & -last_kept);
}

json as_json(const Cut& cut) { return {{"begin", cut.begin}, {"end", cut.end}, {"step", cut.step}}; }

template <class T>
Buffer<T> on_rank_0(const Communicator& comm, Buffer<T> items) {
    return deliver(comm, std::move(items), [](const T&) { return 0; });
}

/// The lists of PackedCells, which grow a band at a time.
class CellLists {
public:
    CellLists(ExploredMatrix& matrix, const std::string& order, const std::vector<std::string>& colours,
              const TallyOptions& window)
        : matrix_(matrix), order_(order), colours_(colours), window_(window), by_colour_(colours.size()) {}

    void add(const TallyOptions& band) {
        Buffer<TalliedCell> cells;
        for (std::size_t k = 0; k < colours_.size(); ++k) {
            cells = matrix_.tally(order_, colours_[k], band);
            by_colour_[k].categories.append(each<std::uint8_t>(cells, &TalliedCell::category));
        }
        const Index cells_above = window_.rows.cell_of(band.rows.begin) * window_.columns.cells();
        for (const TalliedCell& cell : cells) {
            keys_.add(cells_above + cell.cell);
            counts_.add(cell.entries);
        }
        if (has_weights()) weights_.append(each<double>(cells, short_weight));
        if (has_entries()) add_entries(band, cells);
    }

    json packed(bool quick) const {
        json result{{"order", order_},
                    {"rows", as_json(window_.rows)},
                    {"columns", as_json(window_.columns)},
                    {"keys", keys_.packed(quick)},
                    {"counts", counts_.packed(quick)},
                    {"colours", json::object()}};
        if (has_weights()) result["weights"] = app::packed(weights_, quick);
        for (std::size_t k = 0; k < colours_.size(); ++k) {
            if (colours_[k] == "none") continue;
            json& colour = result["colours"][colours_[k]];
            colour["categories"] = app::packed(by_colour_[k].categories, quick);
            if (has_entries() && matrix_.row_colours(colours_[k]) != nullptr)
                colour["labels"] = by_colour_[k].labels.packed(quick);
        }
        if (!has_entries()) return result;
        result["entries"] = {{"rows", rows_.packed(quick)}, {"columns", columns_.packed(quick)}};
        const Field field = matrix_.index().shape().field;
        if (field != Field::pattern) result["entries"]["real"] = app::packed(real_, quick);
        if (field == Field::complex) result["entries"]["imag"] = app::packed(imag_, quick);
        return result;
    }

private:
    struct ColourLists {
        Buffer<std::uint8_t> categories;
        WholeNumbers labels;
    };

    bool has_weights() const { return window_.function || matrix_.holds_blocks(); }
    bool has_entries() const { return window_.rows.step == 1 && window_.columns.step == 1; }

    void add_entries(const TallyOptions& band, const Buffer<TalliedCell>& cells) {
        const Arrangement& arrangement = matrix_.arrangement(order_, /*needs_values=*/false);
        const auto candidates = entries_within(matrix_.index(), arrangement, band.rows, band.columns);
        const Indexed<Entry>* candidate = candidates.begin();
        Buffer<Index> rows;
        for (const TalliedCell& cell : cells) {
            while (candidate->index < cell.cell) ++candidate;
            const Entry& entry = candidate->value;
            rows.push_back(entry.row);
            rows_.add(entry.row);
            columns_.add(entry.column);
            real_.push_back(entry.real);
            imag_.push_back(entry.imag);
        }
        for (std::size_t k = 0; k < colours_.size(); ++k) {
            const auto* const by_row = matrix_.row_colours(colours_[k]);
            if (by_row == nullptr) continue;
            for (const Index label : gather(by_row->labels, rows)) by_colour_[k].labels.add(label);
        }
    }

    ExploredMatrix& matrix_;
    const std::string& order_;
    const std::vector<std::string>& colours_;
    const TallyOptions& window_;
    std::vector<ColourLists> by_colour_;
    WholeNumbers keys_, counts_, rows_, columns_;
    Buffer<double> weights_, real_, imag_;
};

/// The rows with entries, and where each one's begin among all entries. On rank 0.
std::pair<Buffer<Index>, Buffer<Index>> rows_and_starts(const EntryIndex& index) {
    const EntryIndex::Piece& piece = index.piece();
    Buffer<Indexed<Index>> lengths(piece.rows.size());
    for (std::size_t k = 0; k < lengths.size(); ++k)
        lengths[k] = {static_cast<Index>(piece.starts[k + 1] - piece.starts[k]), piece.rows[k]};
    Buffer<Index> rows;
    Buffer<Index> starts;
    Index entries = 0;
    for (const auto& [length, row] : on_rank_0(index.communicator(), std::move(lengths))) {
        const bool goes_on = !rows.empty() && rows[rows.size() - 1] == row;  // from the rank before
        if (!goes_on) {
            rows.push_back(row);
            starts.push_back(entries);
        }
        entries += length;
    }
    starts.push_back(entries);
    return {std::move(rows), std::move(starts)};
}

/// All columns, unless they outnumber the entries; then those with entries. Ascending, on rank 0.
Buffer<Index> listed_columns(const EntryIndex& index) {
    const Shape shape = index.shape();
    if (shape.columns <= shape.stored) {
        Buffer<Index> all(index.communicator().rank() == 0 ? shape.columns : 0);
        std::iota(all.begin(), all.end(), 0);
        return all;
    }
    Buffer<Index> used = on_rank_0(index.communicator(), index.piece().columns);
    std::ranges::sort(used);
    used.resize(std::unique(used.begin(), used.end()) - used.begin());
    return used;
}

/// Each entry's position among the `listed` columns.
json packed_column_positions(const EntryIndex& index, const Buffer<Index>& listed) {
    const EntryIndex::Piece& piece = index.piece();
    const bool all = std::ssize(listed) == index.shape().columns;
    WholeNumbers positions;
    const auto columns = each<Index>(piece.column_of, [&](EntryIndex::Local k) { return piece.columns[k]; });
    in_turn_on_rank_0<Index>(index.communicator(), columns, [&](std::span<const Index> of_one_rank) {
        for (const Index column : of_one_rank)
            positions.add(all ? column : std::ranges::lower_bound(listed, column) - listed.begin());
    });
    return positions.packed();
}

}  // namespace

json packed_facts(const ExploredMatrix::Order& order) {
    if (!order.unavailable.empty()) return {{"unavailable", order.unavailable}};
    json facts{{"bandwidth", order.bandwidth}};
    if (!order.level_starts.empty()) facts["levelStarts"] = packed_whole(order.level_starts);
    return facts;
}

std::vector<TallyOptions> bands_of(const EntryIndex& index, const TallyOptions& options) {
    constexpr Index least_entries_a_band = 1 << 16;
    constexpr Index most_bands = 16;
    const Cut& rows = options.rows;
    const Index count = std::min({index.shape().stored / least_entries_a_band + 1, most_bands, rows.cells()});
    std::vector<TallyOptions> bands(static_cast<std::size_t>(count), options);
    for (Index k = 0; k < count; ++k)
        bands[k].rows = {rows.first(k * rows.cells() / count), rows.first((k + 1) * rows.cells() / count), rows.step};
    return bands;
}

json packed_cells(ExploredMatrix& matrix, const std::string& order, const std::vector<std::string>& colours,
                  const TallyOptions& options, bool quick) {
    CellLists lists(matrix, order, colours, options);
    for (const TallyOptions& band : quick ? std::vector{options} : bands_of(matrix.index(), options)) lists.add(band);
    return lists.packed(quick);
}

json packed_pattern(ExploredMatrix& matrix, const std::vector<std::string>& orders,
                    const std::vector<std::string>& colours) {
    const auto [rows, starts] = rows_and_starts(matrix.index());
    const Buffer<Index> columns = listed_columns(matrix.index());
    json result{{"starts", packed_whole(starts)},
                {"columnOf", packed_column_positions(matrix.index(), columns)},
                {"values", json::object()},
                {"colours", json::object()}};
    for (const std::string& name : orders) {
        const ExploredMatrix::Order& order = matrix.order(name);
        const Buffer<Index> row_places = places_of(rows, order.rows);
        const Buffer<Index> column_places = places_of(columns, order.columns);
        result["places"][name]["rows"] = packed_whole(row_places);
        if (!std::ranges::equal(row_places, column_places))
            result["places"][name]["columns"] = packed_whole(column_places);
    }
    for (const std::string& colour : colours) {
        if (const auto* const by_row = matrix.row_colours(colour)) {
            result["colours"][colour] = {{"categories", packed(gather(by_row->categories, rows))},
                                         {"labels", packed_whole(gather(by_row->labels, rows))}};
        }
    }
    return result;
}

json packed_values(const EntryIndex& index) {
    const EntryIndex::Piece& piece = index.piece();
    const auto packed_part = [&](Buffer<double> part) {
        return packed(on_rank_0(index.communicator(), std::move(part)));
    };
    if (index.shape().field == Field::pattern) return json::object();
    if (index.shape().field != Field::complex) return {{"real", packed_part(piece.values)}};
    return {{"real", packed_part(each<double>(piece.complex_values, [](auto a) { return a.real(); }))},
            {"imag", packed_part(each<double>(piece.complex_values, [](auto a) { return a.imag(); }))}};
}

}  // namespace semigrid::app
