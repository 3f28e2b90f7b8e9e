// A letter says what each line is: c a comment, p the problem with its numbers of vertices and edges, e an undirected
// edge, a an arc, and n or v something about a vertex. Vertices count from 1.
#include <fmt/format.h>

#include <bit>

#include <semigrid/io/matrices/detail/file_source.hpp>
#include <semigrid/io/matrices/detail/matrix_formats.hpp>
#include <semigrid/io/text/detail/number_line.hpp>
#include <semigrid/io/text/strings.hpp>
#include <semigrid/primitives/parallel/random.hpp>

namespace semigrid::detail {
namespace {

struct DimacsProblem {
    Index vertices = -1;
    Index edges = 0;
    bool has_costs = false;  // an arc of a minimum-cost flow ends in its lower bound, its capacity and its cost
    LineMark body;
};

DimacsProblem read_problem(const TextFile& file) {
    DimacsProblem problem;
    FieldSplitter fields;
    problem.body = read_lines(file, [&](std::string_view line) {
        if (line.starts_with('c') || fields.split(line).empty() || lower_case(fields.last()[0]) != "p") return true;
        const auto& words = fields.last();
        if (words.size() != 4) throw BadLine("the problem line of a DIMACS graph is 'p KIND vertices edges'");
        const std::string kind = lower_case(words[1]);
        if (kind == "cnf" || kind == "wcnf") throw BadLine("this is a DIMACS formula for a SAT solver, not a graph");
        problem.vertices = parse_integer(words[2], "the number of vertices");
        problem.edges = parse_integer(words[3], "the number of edges");
        problem.has_costs = kind == "min";
        if (std::min(problem.vertices, problem.edges) < 0 || std::max(problem.vertices, problem.edges) > Index{1} << 61)
            throw BadLine("the numbers of vertices and edges must be from 0 to 2^61");
        return false;
    });
    if (problem.vertices < 0)
        throw LocalError(file.name() + ": as a DIMACS graph this needs a line 'p KIND vertices edges'");
    return problem;
}

class DimacsSource : public FileSource {
public:
    DimacsSource(TextFile text, Feedback callbacks) : FileSource(std::move(text), std::move(callbacks)) {
        problem_ = from_rank_0(communicator(), [&] { return read_problem(file); });
        const Tally all = survey();
        const auto refuse = [&](const std::string& cause) { throw Error(at_line(file, problem_.body.lines, cause)); };
        if (all.edges > 0 && all.arcs > 0) refuse("a DIMACS graph has edges or arcs, and this one has both");
        if (all.weights != 0 && all.weights != all.edges + all.arcs)
            refuse("some edges have a weight, and some have none");
        // Many files list each edge from both its ends, and may count it once or twice.
        const bool lists_both_ways = all.edges > 0 && all.imbalance == 0;
        const Index listed = all.edges + all.arcs;
        if (listed != problem_.edges && !(lists_both_ways && listed == 2 * problem_.edges)) {
            refuse(fmt::format("this declares {} edges, but {} follow{}", problem_.edges, listed,
                               listed < problem_.edges ? "; is the file cut off?" : ""));
        }
        found = {problem_.vertices, problem_.vertices, all.weights > 0 ? Field::real : Field::pattern,
                 all.edges > 0 && !lists_both_ways ? Symmetry::symmetric : Symmetry::general, listed};
        format_name = problem_.has_costs ? "DIMACS graph, with the costs as weights" : "DIMACS graph";
    }

private:
    void read(const EntrySink& sink) override {
        LineScan scan(file, problem_.body);
        std::vector<Lane> lanes(scan.lanes());
        stream_lines(scan, sink, [&](int lane, std::string_view line, Buffer<Entry>& entries) {
            if (const auto entry = parse(lanes[lane], line)) entries.push_back(*entry);
        });
    }

    struct Tally {
        Index edges = 0;
        Index arcs = 0;
        Index weights = 0;
        std::uint64_t imbalance = 0;  // hashes of the edges: added one way round, and taken away the other

        static Tally add(const Tally& a, const Tally& b) {
            return {a.edges + b.edges, a.arcs + b.arcs, a.weights + b.weights, a.imbalance + b.imbalance};
        }
    };

    struct Lane {
        NumberLine numbers;
        FieldSplitter fields;
        Tally tally;
    };

    Tally survey() const {
        LineScan scan(file, problem_.body);
        std::vector<Lane> lanes(scan.lanes());
        scan.for_each_line([&](int lane, std::string_view line, Index) { parse(lanes[lane], line); });
        Tally mine;
        for (const Lane& lane : lanes) mine = Tally::add(mine, lane.tally);
        return communicator().all_reduce<Tally>(mine);
    }

    Index vertex_of(const Number& number) const {
        const Index vertex = number.integer.value_or(0);
        if (vertex < 1 || vertex > problem_.vertices)
            throw BadLine(
                fmt::format("the vertex {} is not among the problem's 1 to {}", number.value, problem_.vertices));
        return vertex - 1;
    }

    std::optional<Entry> parse(Lane& lane, std::string_view line) const {
        line.remove_prefix(std::min(line.size(), line.find_first_not_of(" \t")));
        const char letter = line.empty() ? 'c' : static_cast<char>(line[0] | 0x20);
        if (letter != 'e' && letter != 'a') {
            if (letter == 'c' || letter == 'n' || letter == 'v' || lane.fields.split(line).empty()) return std::nullopt;
            throw BadLine("a line of a DIMACS graph starts with c, e, a, n or v, unlike " + in_quotes(line));
        }
        const std::vector<Number>& numbers = lane.numbers.read(line.substr(1));
        if (problem_.has_costs ? numbers.size() != 5 : numbers.size() < 2 || numbers.size() > 3) {
            throw BadLine(fmt::format("an edge of this DIMACS graph is 'from to {}', not {}",
                                      problem_.has_costs ? "low capacity cost" : "[weight]", in_quotes(line)));
        }
        const Entry entry{vertex_of(numbers[0]), vertex_of(numbers[1]), numbers.size() > 2 ? numbers.back().value : 1};
        ++(letter == 'e' ? lane.tally.edges : lane.tally.arcs);
        lane.tally.weights += int{numbers.size() > 2};
        const auto hash = [&](Index from, Index to) {
            return mix(mix(from, to), std::bit_cast<std::uint64_t>(entry.real));
        };
        lane.tally.imbalance += hash(entry.row, entry.column) - hash(entry.column, entry.row);
        return entry;
    }

    DimacsProblem problem_;
};

}  // namespace

std::unique_ptr<EntrySource> open_dimacs(TextFile file, Feedback feedback) {
    return std::make_unique<DimacsSource>(std::move(file), std::move(feedback));
}

}  // namespace semigrid::detail
