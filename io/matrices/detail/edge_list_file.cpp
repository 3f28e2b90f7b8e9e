// An edge a line: two vertices, and perhaps a weight and one more number, which is passed over.
#include <fmt/core.h>

#include <semigrid/io/matrices/detail/matrix_formats.hpp>
#include <semigrid/io/matrices/detail/number_line.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid::detail {
namespace {

class EdgeList : public FileSource {
public:
    EdgeList(TextFile text, const NumberTable& table, const TableSummary& summary, Feedback callbacks)
        : FileSource(std::move(text), std::move(callbacks)), first_(table.first), width_(summary.first.width) {
        if (width_ < 2 || width_ > 4) {
            throw Error(at_line(
                file, summary.first.end.lines,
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
        LineCounts counts = summary.rest;
        for (const int k : {0, 1}) counts.note_vertex(k, summary.first.numbers[k]);
        base_ = counts.least > 0 ? 1 : 0;
        found = {counts.greatest[0] + 1 - base_, counts.greatest[1] + 1 - base_,
                 width_ > 2 ? Field::real : Field::pattern, table.undirected ? Symmetry::symmetric : Symmetry::general,
                 counts.filled + 1};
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

std::unique_ptr<EntrySource> open_edge_list(TextFile file, const NumberTable& table, const TableSummary& summary,
                                            Feedback feedback) {
    return std::make_unique<EdgeList>(std::move(file), table, summary, std::move(feedback));
}

}  // namespace semigrid::detail
