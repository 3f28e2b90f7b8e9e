#include <semigrid/io/matrices/detail/graphs/edge_list_file.hpp>

#include <fmt/format.h>

#include <semigrid/io/matrices/detail/graphs/edge_parser.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid::detail {

EdgeList::EdgeList(TextFile text, EdgeLayout layout, const TableSummary* summary, const ReadOptions& options,
                   Feedback callbacks)
    : FileSource(std::move(text), std::move(callbacks)),
      layout_(std::move(layout)),
      first_(start_of_line(file, layout_.table.body_line)),
      is_numbered_anew_(options.renumber || layout_.has_names) {
    found.field = layout_.columns.value ? Field::real : Field::pattern;
    found.symmetry = layout_.comments.undirected ? Symmetry::symmetric : Symmetry::general;
    LineCounts counts;
    if (summary != nullptr && !is_numbered_anew_ && summary->rest.as_wide_as_first == summary->rest.filled) {
        counts = summary->rest;
        ++counts.filled;
        for (const int k : {0, 1}) counts.note_vertex(k, summary->first.numbers[k]);
    }
    if (counts.filled == 0 || counts.least < 0 || counts.has_fractions) counts = survey();  // which finds the bad line
    found.stored = counts.filled;

    if (found.stored < layout_.comments.stated[0]) {
        throw Error(
            fmt::format("{}: a comment says {} edges, but there are {}; is it cut off? If not, remove the comment",
                        name(), layout_.comments.stated[0], found.stored));
    }
    if (!is_numbered_anew_) take_ids_as_indices(counts, options.keep_ids || layout_.comments.stated[1] > 0);
    format_name = layout_.has_names   ? "edge list, with named vertices"
                  : is_numbered_anew_ ? "edge list, with renumbered vertices"
                                      : fmt::format("edge list, with vertices from {}", base_);
    if (const Index column = layout_.columns.value.value_or(2); column != 2 && !layout_.table.names.empty())
        format_name += " and the weights of " + in_quotes(layout_.table.names[column]);
}

VertexIds EdgeList::ids() const {
    if (is_numbered_anew_) return layout_.has_names ? VertexIds::names : VertexIds::renumbered;
    return base_ == 0 ? VertexIds::from_zero : VertexIds::from_one;
}

/// Checks every line, and numbers the vertices if need be.
LineCounts EdgeList::survey() {
    struct alignas(64) Lane {
        EdgeParser parser;
        LineCounts counts{};
        bool has_weights = false;
        bool repeats_a_first_name = false;
        Index first_doubtful_comment = no_line;
    };
    const bool may_start_with_text = layout_.has_names || std::ranges::min(layout_.columns.ends) > 0;
    const std::array first_names{layout_.table.rows[0].cell(0), layout_.table.rows[0].cell(1)};
    LineScan scan(file, first_, longest_graph_line);
    std::vector<Lane> lanes(scan.lanes(), {{layout_, is_numbered_anew_}});
    std::vector<std::array<VertexSet, 2>> seen(lanes.size());
    scan.for_each_line([&](int number, std::string_view line, Index line_in_lane) {
        Lane& lane = lanes[number];
        EdgeParser& edge = lane.parser;
        if (!edge.read(line)) {
            if (may_start_with_text && edge.may_be_an_edge(line))
                lane.first_doubtful_comment = std::min(lane.first_doubtful_comment, line_in_lane);
            return;
        }
        ++lane.counts.filled;
        lane.has_weights |= edge.weight.has_value();
        if (layout_.may_start_with_heading && !lane.repeats_a_first_name && edge.names != first_names)
            lane.repeats_a_first_name = std::ranges::find_first_of(edge.names, first_names) != edge.names.end();
        for (const int k : {0, 1}) {
            VertexSet& vertices = seen[number][layout_.comments.bipartite ? k : 0];
            if (layout_.has_names) {
                vertices.add(key_of_name(edge.names[k], name_seed_), 2 * line_in_lane + k, edge.names[k]);
            } else if (is_numbered_anew_) {
                vertices.add(edge.ids[k], edge.ids[k]);
            } else {
                lane.counts.note_vertex(k, edge.ids[k]);
            }
        }
    });
    if (is_numbered_anew_) number_vertices(scan, seen);
    if (is_numbered_anew_ && (numberings_[0]->has_collision() || numberings_[1]->has_collision())) {
        if (++name_seed_ == 100) throw Error(name() + ": its names cannot be told apart by their hashes");
        return survey();
    }

    LineCounts mine;
    for (const Lane& lane : lanes) mine = LineCounts::add(mine, lane.counts);
    if (communicator().all_reduce<Or>(std::ranges::any_of(lanes, &Lane::has_weights))) found.field = Field::real;
    if (const auto doubtful = scan.first_noted(lanes, &Lane::first_doubtful_comment)) {
        throw Error(at_line(file, *doubtful,
                            "this may be a comment, or an edge: put a blank after the # or % of a comment, "
                            "and a cell that starts with one in quotes"));
    }
    if (layout_.may_start_with_heading &&
        !communicator().all_reduce<Or>(std::ranges::any_of(lanes, &Lane::repeats_a_first_name))) {
        throw Error(at_line(file, layout_.table.first_line(),
                            "this may be a heading, or an edge: give its names as --columns if it is a heading, or "
                            "else --columns 1,2"));
    }
    return communicator().all_reduce<LineCounts>(mine);
}

/// Ids go in ascending order, and names in the order in which the file first has them.
void EdgeList::number_vertices(LineScan& scan, std::vector<std::array<VertexSet, 2>>& seen) {
    for (int side = 0; side < (layout_.comments.bipartite ? 2 : 1); ++side) {
        std::vector<VertexSet> lanes;
        for (int lane = 0; lane < scan.lanes(); ++lane) {
            for (VertexSet::Vertex& vertex : lanes.emplace_back(std::move(seen[lane][side])).vertices)
                vertex.place += layout_.has_names ? 2 * scan.first_line(lane) : 0;
        }
        numberings_[side] = std::make_shared<VertexNumbering>(communicator(), std::move(lanes), layout_.has_names);
    }
    if (!layout_.comments.bipartite) numberings_[1] = numberings_[0];
    found.rows = numberings_[0]->size();
    found.columns = numberings_[1]->size();
}

void EdgeList::take_ids_as_indices(const LineCounts& counts, bool keeps_unused) {
    base_ = counts.least > 0 ? 1 : 0;
    const auto size_of = [&](int side) {
        return std::max(counts.greatest[side] + 1 - base_, std::min(layout_.comments.stated[1 + side], largest_vertex));
    };
    const Index longer = std::max(size_of(0), size_of(1));
    found.rows = layout_.comments.bipartite ? size_of(0) : longer;
    found.columns = layout_.comments.bipartite ? size_of(1) : longer;
    const Index used = std::min(counts.vertices.estimate(), 2 * counts.filled);
    if (keeps_unused || 2 * used >= longer) return;
    throw Error(
        fmt::format("{}: the ids make {} rows, but only about {} occur; give --renumber if they are labels, or "
                    "--keep-ids if the others are empty rows",
                    name(), with_commas(longer), with_commas(used)));
}

void EdgeList::read(const EntrySink& sink) {
    const auto keys_to_numbers = [&](Round& round) {
        numberings_[0]->apply(round, &Entry::row, name());
        numberings_[1]->apply(round, &Entry::column, name());
    };
    LineScan scan(file, first_, longest_graph_line);
    std::vector<EdgeParser> parsers(scan.lanes(), {layout_, is_numbered_anew_});
    stream_lines(scan, is_numbered_anew_ ? edited_in_rounds(communicator(), sink, keys_to_numbers) : sink,
                 [&](int lane, std::string_view line, Buffer<Entry>& entries) {
                     EdgeParser& edge = parsers[lane];
                     if (!edge.read(line)) return;
                     const auto key = [&](int k) {
                         return layout_.has_names ? key_of_name(edge.names[k], name_seed_) : edge.ids[k] - base_;
                     };
                     const Entry entry{key(0), key(1), edge.weight.value_or(1)};
                     if (!is_numbered_anew_ && (std::min(entry.row, entry.column) < 0 || entry.row >= found.rows ||
                                                entry.column >= found.columns))
                         throw BadLine("the file changed while it was read");
                     entries.push_back(entry);
                 });
}

}  // namespace semigrid::detail
