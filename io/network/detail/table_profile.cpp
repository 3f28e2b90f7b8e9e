#include <array>

#include <semigrid/io/network/detail/profile_formats.hpp>
#include <semigrid/io/network/detail/replicated_reading.hpp>
#include <semigrid/io/text/detail/plain_numbers.hpp>

namespace semigrid::detail {
namespace {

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

Flow parse_pair(std::span<const std::string_view> cells, const Columns& columns, const RankLimit& limit) {
    Flow flow{limit.parse(cells[columns.ends[0]]), limit.parse(cells[columns.ends[1]]),
              parse_integer(cells[columns.value.value_or(0)], "the size")};
    if (columns.hops)
        flow.recorded_hops = parse_below(cells[*columns.hops], "the hop count", most_vertices, "the limit");
    return flow;
}

}  // namespace

FlowLists read_pairs(const TextFile& file, const Table& table, const Columns& columns, const RankLimit& limit) {
    const bool is_usual =
        columns.ends == std::array<Index, 2>{0, 1} && columns.value == 2 && table.width == columns.hops.value_or(2) + 1;
    LineScan scan(file, start_of_line(file, table.body_line));
    FlowLists lists(static_cast<std::size_t>(scan.lanes()));
    scan.run([&](int lane, std::string_view block, Index& lines) {
        for (RowSplitter splitter(table, columns.free_text); !block.empty(); ++lines) {
            const std::string_view line = take_line(block);
            if (const auto flow =
                    is_usual && table.width <= 4 ? parse_plain_pair(line, table.width, limit) : std::nullopt) {
                lists[lane].add(*flow);
            } else if (const auto cells = splitter.split(line); !cells.empty()) {
                lists[lane].add(parse_pair(cells, columns, limit));
            }
        }
    });
    return lists;
}

}  // namespace semigrid::detail
