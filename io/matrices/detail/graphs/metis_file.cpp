// A header 'vertices edges [fmt [ncon]]', and then a line for each vertex: its size and weights if fmt says so, and
// its neighbours from 1, each with a weight if fmt says so. A blank line is a vertex with no neighbours.
#include <fmt/format.h>

#include <bit>

#include <semigrid/io/matrices/detail/file_source.hpp>
#include <semigrid/io/matrices/detail/matrix_formats.hpp>
#include <semigrid/io/text/detail/number_line.hpp>
#include <semigrid/primitives/parallel/random.hpp>

namespace semigrid::detail {
namespace {

struct MetisHeader {
    Index vertices;
    Index edges;
    Index leading;  // numbers before a vertex's neighbours
    Index stride;   // numbers for each neighbour
};

std::optional<MetisHeader> header_in(const TableSummary& summary) {
    const auto [vertices, edges, format, constraints] = summary.first.numbers;
    const bool binary = format >= 0 && format <= 111 && format % 10 <= 1 && format / 10 % 10 <= 1;
    const auto is_count = [](Index count, int bits) { return count >= 0 && count <= Index{1} << bits; };
    if (summary.first.width < 2 || summary.first.width > 4 || !is_count(vertices, 46) || !is_count(edges, 60) ||
        !binary || !is_count(constraints, 15))
        return std::nullopt;
    const Index sizes = format / 100;
    const Index vertex_weights = format / 10 % 10 * std::max<Index>(constraints, 1);
    const Index edge_weights = format % 10;
    return MetisHeader{vertices, edges, sizes + vertex_weights, 1 + edge_weights};
}

Index numbers_promised(const MetisHeader& header) {
    return header.vertices * header.leading + 2 * header.edges * header.stride;
}

class MetisSource : public FileSource {
public:
    MetisSource(TextFile text, const TableSummary& summary, Feedback callbacks)
        : FileSource(std::move(text), std::move(callbacks)), summary_(summary) {
        const auto header = header_in(summary);
        if (!header)
            refuse(
                "as a METIS graph this needs the header 'vertices edges [fmt [ncon]]', and as an edge list lines of "
                "one length");
        header_ = *header;
        format_name = "METIS graph";
        if (!adds_up_as_metis(summary)) {
            refuse(fmt::format(
                "as a METIS header this promises {} vertices and {} edges, or {} numbers, but {} follow on {} lines{}",
                header_.vertices, header_.edges, numbers_promised(header_), summary.rest.numbers, summary.rest.filled,
                summary.rest.numbers < numbers_promised(header_) ? "; is the file cut off?" : ""));
        }
        found = {header_.vertices, header_.vertices, header_.stride == 2 ? Field::real : Field::pattern,
                 Symmetry::symmetric, header_.edges};
    }

private:
    void read(const EntrySink& sink) override {
        LineScan scan(file, summary_.first.end, longest_graph_line);
        std::vector<Lane> lanes = start_lanes(scan);
        stream_lines(scan, sink, [&](int lane, std::string_view line, Buffer<Entry>& entries) {
            parse(lanes[lane], line, entries);
        });
        std::uint64_t imbalance = 0;
        for (const Lane& lane : lanes) imbalance += lane.imbalance;
        if (communicator().all_reduce<Plus>(imbalance) != 0) {
            refuse(
                "a METIS graph lists each edge alike at both its ends, and this one does not; a blank line counts as a "
                "vertex");
        }
    }

    struct Lane {
        NumberLine reader;
        Index vertex = 0;
        std::uint64_t imbalance = 0;  // hashes of the edges: added from one end, and taken away from the other
    };

    [[noreturn]] void refuse(const std::string& cause) const {
        throw Error(at_line(file, summary_.first.end.lines, cause));
    }

    /// If every vertex has a line with numbers, blank lines can only be spacing.
    bool blank_lines_are_vertices() const { return summary_.rest.filled < header_.vertices; }

    /// Gives each lane its first vertex. The summary's counts serve unless a rank's threads have changed since.
    std::vector<Lane> start_lanes(LineScan& scan) const {
        const bool same_lanes = communicator().all_reduce<And>(scan.lanes() == std::ssize(summary_.lanes));
        std::vector<Lane> lanes;
        Index mine = 0;
        for (const LineCounts& counts : same_lanes ? summary_.lanes : count_lines(scan, summary_.first)) {
            lanes.emplace_back().vertex = mine;
            mine += counts.filled + (blank_lines_are_vertices() ? counts.blank : 0);
        }
        const Index before = communicator().sum_before(mine);
        for (Lane& lane : lanes) lane.vertex += before;
        return lanes;
    }

    void parse(Lane& lane, std::string_view line, Buffer<Entry>& entries) const {
        const std::vector<Number>& numbers = lane.reader.read(line);
        if (numbers.empty() && (is_comment(line) || !blank_lines_are_vertices())) return;
        const Index row = lane.vertex++;
        if (numbers.empty()) return;
        if (row >= header_.vertices)
            throw BadLine(fmt::format(
                "as a METIS graph this has {} vertices, and this is one more; a blank line counts as a vertex",
                header_.vertices));
        if (std::ssize(numbers) < header_.leading || (std::ssize(numbers) - header_.leading) % header_.stride != 0)
            throw BadLine("by the METIS header's fmt, a weight is missing here");
        for (Index k = header_.leading; k < std::ssize(numbers); k += header_.stride) {
            const Index neighbour = numbers[k].integer.value_or(0);
            if (neighbour < 1 || neighbour > header_.vertices)
                throw BadLine(fmt::format("the neighbour {} is not among the METIS header's vertices 1 to {}",
                                          numbers[k].value, header_.vertices));
            const Index column = neighbour - 1;
            if (column == row)
                throw BadLine(fmt::format(
                    "as a METIS graph, vertex {} is its own neighbour; a blank line counts as a vertex", neighbour));
            const double weight = header_.stride == 2 ? numbers[k + 1].value : 1;
            const std::uint64_t hash =
                mix(mix(std::min(row, column), std::max(row, column)), std::bit_cast<std::uint64_t>(weight));
            lane.imbalance += column < row ? hash : -hash;
            if (column < row) entries.push_back({row, column, weight});
        }
    }

    TableSummary summary_;
    MetisHeader header_{};
};

}  // namespace

bool adds_up_as_metis(const TableSummary& summary) {
    const auto header = header_in(summary);
    return header && summary.rest.numbers == numbers_promised(*header) && summary.rest.filled <= header->vertices;
}

std::unique_ptr<EntrySource> open_metis(TextFile file, const TableSummary& summary, Feedback feedback) {
    return std::make_unique<MetisSource>(std::move(file), summary, std::move(feedback));
}

}  // namespace semigrid::detail
