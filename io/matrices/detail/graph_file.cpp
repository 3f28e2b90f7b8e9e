// Telling a METIS graph from an edge list, and reading the latter.
#include <fmt/core.h>

#include <semigrid/io/matrices/detail/matrix_formats.hpp>
#include <semigrid/io/matrices/detail/number_line.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid::detail {
namespace {

constexpr Index largest_vertex = (Index{1} << 62) - 1;

struct Merged {
    static Census add(Census a, const Census& b) {
        a.filled_lines += b.filled_lines;
        a.lines_like_head += b.lines_like_head;
        a.numbers += b.numbers;
        a.least = std::min(a.least, b.least);
        for (const int k : {0, 1}) a.greatest[k] = std::max(a.greatest[k], b.greatest[k]);
        return a;
    }
};

void note_vertex(Census& census, int side, Index vertex) {
    census.least = std::min(census.least, vertex);
    census.greatest[side] = std::max(census.greatest[side], std::min(vertex, largest_vertex));
}

Census take_census(const TextFile& file, LineMark first) {
    Census head;
    agree(file.communicator(), [&] {
        if (file.communicator().rank() != 0) return;
        head.rest = read_lines(
            file,
            [&](std::string_view line) {
                NumberLine reader;
                const auto& numbers = reader.read(line);
                head.head_size = std::ssize(numbers);
                for (std::size_t k = 0; k < std::min(numbers.size(), head.head.size()); ++k)
                    head.head[k] = numbers[k].integer.value_or(-1);
                return false;
            },
            first, longest_graph_line);
    });
    head = file.communicator().broadcast(head);
    LineScan scan(file, head.rest, longest_graph_line);
    std::vector<Census> lanes(scan.lanes(), head);
    scan.run([&](int lane, std::string_view block, Index& lines) {
        Census census = lanes[lane];
        for (NumberLine reader; !block.empty(); ++lines) {
            const auto& numbers = reader.read(take_line(block));
            census.filled_lines += int{!numbers.empty()};
            census.lines_like_head += int{std::ssize(numbers) == head.head_size};
            census.numbers += std::ssize(numbers);
            for (int k = 0; k < std::min<Index>(2, std::ssize(numbers)); ++k)
                note_vertex(census, k, numbers[k].integer.value_or(0));
        }
        lanes[lane] = census;
    });
    for (const Census& lane : lanes) head = Merged::add(head, lane);
    return file.communicator().all_reduce<Merged>(head);
}

class EdgeList : public FileSource {
public:
    EdgeList(TextFile text, const NumberTable& table, Census census, Feedback told)
        : FileSource(std::move(text), std::move(told)), first_(table.first), width_(census.head_size) {
        if (width_ < 2 || width_ > 4) {
            throw Error(at_line(
                file, census.rest.lines,
                fmt::format("this is no matrix file that semigrid knows: it has no '%%MatrixMarket' banner, and "
                            "an edge or a METIS header has 2 to 4 numbers, not {}",
                            width_)));
        }
        if (table.reordered_at > 0)
            throw Error(at_line(file, table.reordered_at,
                                "the columns of an edge list must be source, target and weight, in that order, with no "
                                "row numbers before them"));
        if (table.doubtful_width == width_)
            throw Error(at_line(
                file, table.doubtful_at,
                "this may be a title, or an edge whose first vertex is no number: mend it, or put a # before it"));
        for (const int k : {0, 1}) note_vertex(census, k, census.head[k]);
        base_ = census.least > 0 ? 1 : 0;
        found = {census.greatest[0] + 1 - base_, census.greatest[1] + 1 - base_,
                 width_ > 2 ? Field::real : Field::pattern, table.undirected ? Symmetry::symmetric : Symmetry::general,
                 census.filled_lines + 1};
        found.rows = std::max(found.rows, std::min(table.stated[1], largest_vertex));
        found.columns = std::max(found.columns, std::min(table.stated[2], largest_vertex));
        format_name = fmt::format("edge list, with vertices from {}", base_);
        if (found.stored < table.stated[0])
            feedback.warn(fmt::format("{}: a comment says {} edges, but there are {}; is it cut off?", name(),
                                      table.stated[0], found.stored));
        if (!table.bipartite) found.rows = found.columns = std::max(found.rows, found.columns);
    }

    void stream(const EntrySink& sink) override {
        LineScan scan(file, first_, longest_graph_line);
        std::vector<NumberLine> readers(scan.lanes());
        stream_lines(scan, sink, [&](int lane, std::string_view line, Buffer<Entry>& entries) {
            const auto& numbers = readers[lane].read(line);
            if (numbers.empty()) return;
            if (std::ssize(numbers) != width_) {
                throw BadLine(
                    fmt::format("as an edge list this needs {} numbers on each line, like the first, but {} has {}",
                                width_, in_quotes(line), numbers.size()));
            }
            entries.push_back({index_of(numbers[0], found.rows), index_of(numbers[1], found.columns),
                               width_ > 2 ? numbers[2].value : 1});
        });
    }

private:
    Index index_of(const Number& number, Index size) const {
        const Index vertex = number.integer.value_or(-1);
        if (vertex < base_ || vertex - base_ >= size)
            throw BadLine(
                fmt::format("a vertex of an edge list is a whole number from 0 to under 2^62, not {}", number.value));
        return vertex - base_;
    }

    LineMark first_;
    Index width_;
    Index base_ = 1;
};

}  // namespace

std::unique_ptr<EntrySource> open_graph(TextFile file, const NumberTable& table, Feedback feedback) {
    const Census census = take_census(file, table.first);
    if (table.lists_edges) return std::make_unique<EdgeList>(std::move(file), table, census, std::move(feedback));
    if (adds_up_as_metis(census)) return open_metis(std::move(file), census, std::move(feedback));

    // A header taken for an edge would be a silent misread, so whatever looks like one is never that.
    const auto& [rows, second, third, fourth] = census.head;
    const std::string name = lower_case(file.name());
    const auto named = [&](const char* extension) {
        return name.ends_with(extension) || name.find(extension + std::string(".")) != name.npos;
    };
    const bool bounds_the_rest =
        rows >= census.greatest[0] && (census.head_size == 2 ? rows : second) >= census.greatest[1];
    const bool ragged = 2 * census.lines_like_head < census.filled_lines;
    if (census.head_size == 3 && bounds_the_rest && !named(".graph") &&
        (named(".mtx") ||
         (third >= census.filled_lines && census.filled_lines > 0 && census.numbers % census.filled_lines == 0))) {
        throw Error(
            at_line(file, census.rest.lines,
                    "this looks like the size line of a Matrix Market file, but there is no banner above it such as "
                    "'%%MatrixMarket matrix coordinate real general'"));
    }
    const bool header_size = census.head_size >= 2 && census.head_size <= 4;
    if (header_size && (named(".graph") || named(".metis") ? bounds_the_rest || ragged : ragged))
        return open_metis(std::move(file), census, std::move(feedback));
    if (census.head_size == 2 && bounds_the_rest && second == census.filled_lines && second > 2) {
        throw Error(at_line(file, census.rest.lines,
                            "this may be an edge, or the numbers of vertices and edges: put a # before it if it is the "
                            "latter, or else move it down"));
    }
    return std::make_unique<EdgeList>(std::move(file), table, census, std::move(feedback));
}

}  // namespace semigrid::detail
