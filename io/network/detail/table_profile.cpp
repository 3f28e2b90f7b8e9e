#include <array>

#include <semigrid/io/network/detail/profile_formats.hpp>
#include <semigrid/io/network/detail/replicated_reading.hpp>
#include <semigrid/io/text/detail/number_line.hpp>

namespace semigrid::detail {
namespace {

/// Nothing if a number is at fault, which `parse_pair` then explains.
std::optional<Flow> plain_pair(const std::vector<Number>& numbers, const Columns& columns, const RankLimit& limit) {
    const auto at = [&](Index column) { return numbers[column].integer.value_or(-1); };
    const std::array values{at(columns.ends[0]), at(columns.ends[1]), at(columns.value.value_or(0))};
    const Index hops = columns.hops ? at(*columns.hops) : 0;
    if (std::min(std::ranges::min(values), hops) < 0 || !limit.allows(std::max(values[0], values[1])) ||
        hops >= most_vertices)
        return std::nullopt;
    return Flow{static_cast<int>(values[0]), static_cast<int>(values[1]), values[2],
                columns.hops ? static_cast<int>(hops) : -1};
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
    LineScan scan(file, start_of_line(file, table.body_line));
    FlowLists lists(static_cast<std::size_t>(scan.lanes()));
    scan.run([&](int lane, std::string_view block, Index& lines) {
        NumberLine numbers;
        for (RowSplitter splitter(table, columns.free_text); !block.empty(); ++lines) {
            const std::string_view line = take_line(block);
            const bool is_plain =
                table.has_only_numbers && numbers.read_plain(line) && std::ssize(numbers.last()) == table.width;
            if (const auto flow = is_plain ? plain_pair(numbers.last(), columns, limit) : std::nullopt) {
                lists[lane].add(*flow);
            } else if (const auto cells = splitter.split(line); !cells.empty()) {
                lists[lane].add(parse_pair(cells, columns, limit));
            }
        }
    });
    return lists;
}

}  // namespace semigrid::detail
