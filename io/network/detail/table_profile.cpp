#include <fmt/format.h>

#include <array>
#include <numeric>
#include <set>

#include <semigrid/io/network/detail/profile_formats.hpp>
#include <semigrid/io/network/detail/replicated_reading.hpp>
#include <semigrid/io/text/detail/plain_numbers.hpp>

namespace semigrid::detail {
namespace {

using Fields = std::vector<std::string_view>;

constexpr std::array<std::size_t, 4> usual_columns{0, 1, 2, 3};

/// What rank 0 learns from the top of the file.
struct TableLayout {
    TableKind kind = TableKind::unknown;
    LineMark start{};                                    // of the data
    std::size_t width = 0;                               // of every line of data
    std::array<std::size_t, 4> columns = usual_columns;  // of source, destination, bytes and hops
    bool has_header = false;
    bool has_row_labels = false;
    Index doubtful_title = 0;  // the line of a title that has a digit
};

bool has_digit(std::string_view text) { return text.find_first_of("0123456789") != std::string_view::npos; }
bool is_numeric(std::string_view field) { return try_number(field).has_value(); }

/// Whether the fields are 0, 1, 2, ...
bool counts_up(std::span<const std::string_view> fields) {
    Index next = 0;
    return std::ranges::all_of(fields, [&](std::string_view field) { return field == std::to_string(next++); });
}

/// Whether a line might be meant as data, however badly, whatever separates its fields.
bool may_be_data(std::string line) {
    std::replace_if(
        line.begin(), line.end(), [](char c) { return c == ',' || c == ';'; }, ' ');
    FieldSplitter splitter;
    const Fields& fields = splitter.split(line);
    if (fields.empty() || is_numeric(fields[0]) || std::ranges::count_if(fields, is_numeric) >= 2) return true;
    if (fields.size() < 3 || fields.size() > 4) return false;
    return (has_digit(fields[0]) && has_digit(fields[1])) || std::all_of(fields.begin() + 2, fields.end(), is_numeric);
}

/// A line of words above the data is a header if it names the three columns, in any order, and otherwise a title.
void read_column_names(std::string line, TableLayout& layout) {
    static const std::array<std::set<std::string_view>, 4> names{
        {{"source", "src", "from", "sender", "sourcerank", "srcrank"},
         {"destination", "dest", "dst", "to", "target", "receiver", "destinationrank", "destrank", "dstrank"},
         {"bytes", "size", "volume", "totalbytes", "bytessent", "sizebytes", "messagesize"},
         {"hops", "hopcount"}}};
    if (line.find_first_of(",;\t") != std::string::npos) std::erase(line, ' ');  // as in "source rank"
    FieldSplitter splitter;
    const Fields& fields = splitter.split(line);
    std::array<std::size_t, 4> found{};
    found.fill(fields.size());
    for (std::size_t k = 0; k < fields.size(); ++k) {
        std::string name = lower_case(fields[k]);
        std::erase_if(name, [](char c) { return c < 'a' || c > 'z'; });
        for (std::size_t column = 0; column < names.size(); ++column) {
            if (names[column].contains(name)) found[column] = k;
        }
    }
    if (std::max({found[0], found[1], found[2]}) < fields.size()) {
        layout.columns = found;
        layout.width = fields.size();
        layout.has_header = true;
    } else if (found[0] < fields.size() && found[1] < fields.size() && fields.size() <= 4 &&
               (found[0] != 0 || found[1] != 1)) {
        throw BadLine("the header has no column 'bytes'");
    }
}

/// Passes over the titles and the header.
TableLayout find_data(const TextFile& file, TableKind kind) {
    constexpr int most_titles = 4;
    TableLayout layout{kind};
    FieldSplitter splitter;
    Index line_number = 0;
    Index last_heading = 0;
    int titles = 0;
    const auto is_above_data = [&](std::string_view line) {
        ++line_number;
        const Fields& fields = splitter.split(line);
        if (fields.empty()) return true;
        if (layout.has_header || layout.has_row_labels) return false;
        if (kind != TableKind::pairs && fields.size() > 2 && !has_digit(fields[0]) &&
            counts_up(std::span(fields).subspan(1))) {
            layout.has_row_labels = true;  // as pandas writes a table
        } else if (may_be_data(std::string(line)) || ++titles > most_titles) {
            return false;
        } else {
            if (kind != TableKind::dense) read_column_names(std::string(line), layout);
            if (!layout.has_header && has_digit(line.substr(0, line.find_first_of("#%"))))
                layout.doubtful_title = line_number;
        }
        last_heading = line_number;
        return true;
    };
    read_lines(file, is_above_data, {}, longest_graph_line);
    if (last_heading > 0) {
        layout.start = read_lines(
            file, [&](std::string_view) { return --last_heading > 0; }, {}, longest_graph_line);
    }
    return layout;
}

/// Three or four lines of as many numbers may be either kind. Pairs seldom make a symmetric table, or an empty
/// diagonal.
bool looks_like_traffic_matrix(const std::vector<std::vector<std::string>>& rows) {
    bool is_symmetric = true;
    bool has_empty_diagonal = true;
    for (std::size_t i = 0; i < rows.size(); ++i) {
        if (rows[i].size() != rows.size()) return false;
        has_empty_diagonal = has_empty_diagonal && try_number(rows[i][i]).value_or(Number{1, 1}).value == 0;
        for (std::size_t j = 0; j < i; ++j) is_symmetric = is_symmetric && rows[i][j] == rows[j][i];
    }
    return is_symmetric || has_empty_diagonal;
}

TableLayout examine_table(const TextFile& file, TableKind kind) {
    constexpr std::size_t widest_pair = 4;
    TableLayout layout = find_data(file, kind);
    std::vector<std::vector<std::string>> rows;
    FieldSplitter splitter;
    const auto take_row = [&](std::string_view line) {
        if (!splitter.split(line).empty()) rows.emplace_back(splitter.last().begin(), splitter.last().end());
        return rows.empty() || (rows.size() <= widest_pair && rows[0].size() <= widest_pair);
    };
    read_lines(file, take_row, layout.start, longest_graph_line);
    if (!layout.has_header && !rows.empty()) layout.width = rows[0].size();
    if (layout.kind != TableKind::unknown) return layout;

    const bool is_square = rows.size() == layout.width && !rows.empty();
    const bool is_dense =
        layout.has_row_labels || (is_square && file.name().ends_with(".mat")) ||
        (layout.width > widest_pair && !rows.empty() && std::ranges::count_if(rows[0], is_numeric) > 2);
    layout.kind = is_dense && !layout.has_header ? TableKind::dense : TableKind::pairs;
    if (!is_dense && !layout.has_header && is_square && layout.width > 1 && looks_like_traffic_matrix(rows)) {
        throw LocalError(
            fmt::format("{0}: this may be a {1} x {1} table of bytes, or {1} lines of 'source destination bytes'; give "
                        "--input-format dense or --input-format pairs",
                        file.name(), layout.width));
    }
    return layout;
}

/// Reads a line of plain numbers, as programs write them. Anything else is left to `parse_pair`.
std::optional<Flow> parse_plain_pair(std::string_view line, std::size_t width, const RankLimit& limit) {
    std::array<Index, 4> values{0, 0, 0, -1};
    const char* const end = line.data() + line.size();
    const char* at = line.data();
    char separator = 0;
    for (std::size_t k = 0; k < width; ++k) {
        if (k == 1) separator = *at;
        if (k > 0 && (*at++ != separator || (separator != ' ' && separator != ',' && separator != '\t')))
            return std::nullopt;
        const char* const field = at;
        at = plain::read_unsigned(field, values[k]);
        if (at != nullptr && (*at == '.' || *at == 'e')) {
            double value = 0;
            at = plain::read_real(field, end, value);
            if (value >= 0x1p53 || value != std::trunc(value)) return std::nullopt;
            values[k] = static_cast<Index>(value);
        }
        if (at == nullptr) return std::nullopt;
    }
    if (plain::skip_blanks(at) != end || !limit.allows(std::max(values[0], values[1])) || values[3] >= most_vertices)
        return std::nullopt;
    return Flow{static_cast<int>(values[0]), static_cast<int>(values[1]), values[2], static_cast<int>(values[3])};
}

Flow parse_pair(const Fields& fields, const TableLayout& layout, const RankLimit& limit) {
    if (fields.size() != layout.width || layout.width < 3 || (!layout.has_header && layout.width > 4)) {
        throw BadLine(
            fmt::format("a line is 'source destination bytes [hops]', alike throughout, but this one has {} fields",
                        fields.size()));
    }
    const auto [source, destination, bytes, hops] = layout.columns;
    Flow flow{limit.parse(fields[source]), limit.parse(fields[destination]), parse_integer(fields[bytes], "the size")};
    if (hops < layout.width)
        flow.recorded_hops = parse_below(fields[hops], "the hop count", most_vertices, "the limit");
    return flow;
}

FlowLists read_pairs(const TextFile& file, const TableLayout& layout, const RankLimit& limit) {
    const bool is_usual = layout.columns == usual_columns && (layout.width == 3 || layout.width == 4);
    LineScan scan(file, layout.start);
    FlowLists lists(static_cast<std::size_t>(scan.lanes()));
    scan.run([&](int lane, std::string_view block, Index& lines) {
        for (FieldSplitter splitter; !block.empty(); ++lines) {
            const std::string_view line = take_line(block);
            if (const auto flow = is_usual ? parse_plain_pair(line, layout.width, limit) : std::nullopt) {
                lists[lane].add(*flow);
            } else if (!splitter.split(line).empty()) {
                lists[lane].add(parse_pair(splitter.last(), layout, limit));
            }
        }
    });
    return lists;
}

/// One lane's rows of a dense table. Until all lanes are counted, a flow's source is its row within the lane.
struct alignas(64) DenseRows {
    FlowList list;
    std::vector<Index> labels;
    int rows = 0;
    bool first_counts_up = false;

    void add(const Fields& fields, const TableLayout& layout) {
        if (fields.size() != layout.width) {
            throw BadLine(fmt::format("the rows of a table of bytes are alike, but this one has {} fields and not {}",
                                      fields.size(), layout.width));
        }
        const auto values = std::span(fields).subspan(layout.has_row_labels ? 1 : 0);
        if (layout.has_row_labels) labels.push_back(parse_integer(fields[0], "the row's rank"));
        if (rows == 0) first_counts_up = counts_up(values);
        for (int column = 0; column < std::ssize(values); ++column) {
            const Index bytes = values[column] == "0" ? 0 : parse_integer(values[column], "the size");
            if (bytes != 0) list.add({rows, column, bytes});
        }
        ++rows;
    }

    static std::string not_square(Index rows, Index columns) {
        return fmt::format(
            "a line of 'source destination bytes [hops]' has 3 or 4 fields, and a table of bytes is "
            "square, but this has {} rows of {}",
            rows, columns);
    }
};

FlowLists read_dense(const TextFile& file, const TableLayout& layout, const RankLimit& limit) {
    const Communicator& comm = file.communicator();
    const Index ranks = static_cast<Index>(layout.width) - (layout.has_row_labels && layout.width > 0 ? 1 : 0);
    LineScan scan(file, layout.start, longest_graph_line);
    std::vector<DenseRows> lanes(static_cast<std::size_t>(scan.lanes()));
    scan.run([&](int lane, std::string_view block, Index& lines) {
        for (FieldSplitter splitter; !block.empty(); ++lines) {
            if (!splitter.split(take_line(block)).empty()) lanes[lane].add(splitter.last(), layout);
        }
    });
    Index rows = 0;
    for (const DenseRows& lane : lanes) rows += lane.rows;
    Index first_row = comm.sum_before(rows);
    const auto first_filled = std::ranges::find_if(lanes, [](const DenseRows& lane) { return lane.rows > 0; });
    const bool starts_with_ranks = comm.all_reduce<Or>(first_row == 0 && rows > 0 && first_filled->first_counts_up);
    rows = comm.all_reduce<Plus>(rows);
    const int header_rows = starts_with_ranks && rows == ranks + 1 && !layout.has_row_labels ? 1 : 0;
    if (rows - header_rows != ranks)
        throw Error(at_line(file, layout.start.lines + 1, DenseRows::not_square(rows, ranks)));
    limit.require(ranks, file.name());

    FlowLists lists;
    bool is_in_order = true;
    first_row -= header_rows;
    for (DenseRows& lane : lanes) {
        for (std::size_t k = 0; k < lane.labels.size(); ++k)
            is_in_order = is_in_order && lane.labels[k] == first_row + static_cast<Index>(k);
        Buffer<Flow>& flows = lane.list.flows;
        for (Flow& flow : flows) flow.source += static_cast<int>(first_row);
        const Flow* const end = std::remove_if(flows.begin(), flows.end(), [](const Flow& f) { return f.source < 0; });
        flows.resize(end - flows.begin());
        lane.list.ranks = static_cast<int>(ranks);
        lists.push_back(std::move(lane.list));
        first_row += lane.rows;
    }
    if (comm.all_reduce<Or>(!is_in_order)) throw Error(file.name() + ": the rows' labels are not 0, 1, 2, ...");
    return lists;
}

}  // namespace

FlowLists read_table(const TextFile& file, TableKind kind, const RankLimit& limit, const Feedback& feedback) {
    const Communicator& comm = file.communicator();
    const TableLayout layout = comm.broadcast(on_rank_0(comm, [&] { return examine_table(file, kind); }));
    FlowLists lists =
        layout.kind == TableKind::dense ? read_dense(file, layout, limit) : read_pairs(file, layout, limit);
    if (layout.doubtful_title > 0)
        feedback.warn(at_line(file, layout.doubtful_title, "this is taken for a title; a # before it says so"));
    return lists;
}

}  // namespace semigrid::detail
