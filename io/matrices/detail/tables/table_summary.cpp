#include <semigrid/io/matrices/detail/tables/table_summary.hpp>

#include <semigrid/io/text/detail/number_line.hpp>

namespace semigrid::detail {
namespace {

FirstLine read_first_line(const TextFile& file, LineMark start) {
    FirstLine first;
    const auto take = [&](std::string_view line) {
        NumberLine reader;
        const auto& numbers = reader.read(line);
        first.width = std::ssize(numbers);
        for (std::size_t k = 0; k < std::min(numbers.size(), first.numbers.size()); ++k)
            first.numbers[k] = numbers[k].integer.value_or(-1);
        return false;
    };
    first.end = read_lines(file, take, start, longest_graph_line);
    return first;
}

}  // namespace

void LineCounts::note_vertex(int column, Index vertex) {
    least = std::min(least, vertex);
    vertices.add(vertex);
    greatest[column] = std::max(greatest[column], std::min(vertex, largest_vertex));
}

LineCounts LineCounts::add(LineCounts a, const LineCounts& b) {
    a.filled += b.filled;
    a.blank += b.blank;
    a.as_wide_as_first += b.as_wide_as_first;
    a.narrowest = std::min(a.narrowest, b.narrowest);
    a.widest = std::max(a.widest, b.widest);
    a.numbers += b.numbers;
    a.has_fractions |= b.has_fractions;
    a.vertices.add(b.vertices);
    a.least = std::min(a.least, b.least);
    a.greatest = Elementwise<Max>::add(a.greatest, b.greatest);
    return a;
}

std::vector<LineCounts> count_lines(LineScan& scan, const FirstLine& first) {
    std::vector<LineCounts> lanes(scan.lanes());
    scan.run([&](int lane, std::string_view block, Index& lines) {
        LineCounts counts = lanes[lane];
        for (NumberLine reader; !block.empty(); ++lines) {
            const std::string_view line = take_line(block);
            const auto& numbers = reader.read(line);
            counts.filled += int{!numbers.empty()};
            counts.blank += int{numbers.empty() && !is_comment(line)};
            counts.as_wide_as_first += int{std::ssize(numbers) == first.width};
            counts.numbers += std::ssize(numbers);
            if (!numbers.empty()) counts.narrowest = std::min(counts.narrowest, std::ssize(numbers));
            counts.widest = std::max(counts.widest, std::ssize(numbers));
            for (int k = 0; k < std::min<Index>(2, std::ssize(numbers)); ++k) {
                counts.note_vertex(k, numbers[k].integer.value_or(0));
                counts.has_fractions |= !numbers[k].integer;
            }
        }
        lanes[lane] = counts;
    });
    return lanes;
}

TableSummary summarize_table(const TextFile& file, LineMark start) {
    const FirstLine first = from_rank_0(file.communicator(), [&] { return read_first_line(file, start); });
    LineScan scan(file, first.end, longest_graph_line);
    std::vector<LineCounts> lanes = count_lines(scan, first);
    LineCounts mine;
    for (const LineCounts& lane : lanes) mine = LineCounts::add(mine, lane);
    return {first, file.communicator().all_reduce<LineCounts>(mine), std::move(lanes)};
}

}  // namespace semigrid::detail
