#include <semigrid/apps/viewers/explorer/server/encoding.hpp>

#include <bit>

#include <semigrid/primitives/indexing.hpp>

namespace semigrid::app {
namespace {

using nlohmann::json;

/// As wholeNumbers of decode.js reads them: differences, with the sign in the lowest bit, seven bits to a byte.
template <class Items, class NumberOf = std::identity>
json packed_whole(const Items& items, bool quick = false, NumberOf number_of = {}) {
    Buffer<std::uint8_t> bytes;
    bytes.reserve(items.size());
    std::uint64_t last = 0;
    for (const auto& item : items) {
        const auto number = static_cast<std::uint64_t>(std::invoke(number_of, item));
        const std::uint64_t difference = number - std::exchange(last, number);
        const bool falls = static_cast<Index>(difference) < 0;
        const std::uint64_t magnitude = falls ? -difference : difference;
        std::uint64_t code = magnitude << 1 | std::uint64_t{falls};
        for (; code > 127; code >>= 7) bytes.push_back(static_cast<std::uint8_t>(code | 128));
        bytes.push_back(static_cast<std::uint8_t>(code));
    }
    return packed(bytes, quick);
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

json packed_values(Field field, const Buffer<std::complex<double>>& values, bool quick) {
    json parts = json::object();
    if (field != Field::pattern) parts["real"] = packed(each<double>(values, [](auto a) { return a.real(); }), quick);
    if (field == Field::complex) parts["imag"] = packed(each<double>(values, [](auto a) { return a.imag(); }), quick);
    return parts;
}

json as_json(const Cut& cut) { return {{"begin", cut.begin}, {"end", cut.end}, {"step", cut.step}}; }

/// The entry in each of `cells`.
Buffer<Entry> entries_of(const Buffer<TalliedCell>& cells, const Buffer<Indexed<Entry>>& candidates) {
    const Indexed<Entry>* candidate = candidates.begin();
    return each<Entry>(cells, [&](const TalliedCell& cell) {
        while (candidate->index < cell.cell) ++candidate;
        return candidate->value;
    });
}

}  // namespace

json packed_facts(const ExploredMatrix::Order& order) {
    if (!order.unavailable.empty()) return {{"unavailable", order.unavailable}};
    json facts{{"bandwidth", order.arrangement.bandwidth}};
    if (!order.level_starts.empty()) facts["levelStarts"] = packed_whole(order.level_starts);
    return facts;
}

json packed_cells(ExploredMatrix& matrix, const std::string& order, const std::vector<std::string>& colours,
                  const TallyOptions& options, bool quick) {
    json result{{"order", order},
                {"rows", as_json(options.rows)},
                {"columns", as_json(options.columns)},
                {"colours", json::object()}};
    Buffer<TalliedCell> cells;
    for (const std::string& colour : colours) {
        cells = matrix.tally(order, colour, options);
        if (colour != "none")
            result["colours"][colour]["categories"] = packed(each<std::uint8_t>(cells, &TalliedCell::category), quick);
    }
    result["keys"] = packed_whole(cells, quick, &TalliedCell::cell);
    result["counts"] = packed_whole(cells, quick, &TalliedCell::entries);
    if (options.function || matrix.holds_blocks()) result["weights"] = packed(each<double>(cells, short_weight), quick);
    if (options.rows.step > 1 || options.columns.step > 1) return result;

    const Buffer<Entry> entries = entries_of(
        cells, entries_within(matrix.index(), matrix.order(order).arrangement, options.rows, options.columns));
    const auto values =
        each<std::complex<double>>(entries, [](const Entry& a) { return std::complex(a.real, a.imag); });
    const Buffer<Index> rows = each<Index>(entries, &Entry::row);
    result["entries"] = packed_values(matrix.index().shape().field, values, quick);
    result["entries"]["rows"] = packed_whole(rows, quick);
    result["entries"]["columns"] = packed_whole(entries, quick, &Entry::column);
    for (const std::string& colour : colours) {
        if (const auto* const by_row = matrix.row_colours(colour))
            result["colours"][colour]["labels"] = packed_whole(gather(by_row->labels, rows), quick);
    }
    return result;
}

json packed_entries(ExploredMatrix& matrix, const std::vector<std::string>& orders,
                    const std::vector<std::string>& colours) {
    const auto index = matrix.index().on_rank_0();
    const EntryIndex::Piece& piece = index->piece();
    Buffer<std::complex<double>> values(piece.values.size());
    for (std::size_t k = 0; k < values.size(); ++k) values[k] = piece.value(k);
    json result{{"starts", packed_whole(piece.starts)},
                {"columnOf", packed_whole(piece.column_of)},
                {"values", packed_values(index->shape().field, values, false)},
                {"colours", json::object()}};
    for (const std::string& name : orders) {
        const ExploredMatrix::Order& order = matrix.order(name);
        const Buffer<Index> rows = places_of(piece.rows, order.rows);
        const Buffer<Index> columns = places_of(piece.columns, order.columns);
        result["places"][name]["rows"] = packed_whole(rows);
        if (!std::ranges::equal(rows, columns)) result["places"][name]["columns"] = packed_whole(columns);
    }
    for (const std::string& colour : colours) {
        if (const auto* const by_row = matrix.row_colours(colour)) {
            result["colours"][colour] = {{"categories", packed(categories_of(*by_row, piece.rows))},
                                         {"labels", packed_whole(gather(by_row->labels, piece.rows))}};
        }
    }
    return result;
}

}  // namespace semigrid::app
