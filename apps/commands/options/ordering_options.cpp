#include <semigrid/apps/commands/options/ordering_options.hpp>

#include <fmt/format.h>

#include <cstdio>

#include <semigrid/algorithms/ordering/combblas_rcm.hpp>
#include <semigrid/io/matrices/row_lists.hpp>
#include <semigrid/io/text/fields.hpp>
#include <semigrid/io/text/strings.hpp>
#include <semigrid/primitives/containers/node_graph.hpp>

namespace semigrid::app {

Options OrderingOptions::options() {
    return {
        {"--method",
         &method_,
         "",
         "george-liu (default) is plain RCM; best tries many starts and refines, in up to 50 times as long, or a "
         "second",
         {"george-liu", "best"}},
        {"--objective", &objective_, "", "What --method best minimizes (default bandwidth)", {"bandwidth", "profile"}},
        {"--effort", &effort_, "N", "How long --method best searches (default 1); 10 takes about ten times as long"},
        {"--block-size", &block_size_, "B", "Keep each B consecutive rows together, as a node's unknowns (default 1)"},
        {"--start", &starts_, "V[,V...]", "Make these rows, counted from 1, the first level; they then come last"},
        {"--start-file", &start_file_, "FILE", "The same from a list of rows"},
        {"--local", &local_, "", "Give each rank an equal run of the rows, and order those among themselves"},
        {"--engine",
         &engine_,
         "",
         "combblas gives the same ordering by CombBLAS's own SpMV and vectors, as in the paper, on a square grid",
         {"semigrid", "combblas"}},
        {"--ship-limit", &shipping_.limit, "ENTRIES",
         "Small or thin components may go to fewer ranks, each of which takes up to this many (default 2^30); 0 keeps "
         "all on the grid"},
        {"--grid", &grid_, "RxC",
         "The shape of the process grid (default: one row if few entries leave a run of rows, or else the squarest)"},
        {"--distribution",
         &distribution_,
         "",
         "dealt balances any matrix; blocks keeps its locality, and suits --grid 1xP (default: whichever suits it)",
         {"dealt", "blocks"}}};
}

void OrderingOptions::check(int ranks) const {
    require_usage(!objective_ || objective(), "--objective goes with --method best");
    require_usage(!effort_ || objective(), "--effort goes with --method best");
    require_usage(!effort_ || (*effort_ > 0 && *effort_ <= greatest_effort),
                  fmt::format("--effort must be above 0, and at most {}", greatest_effort));
    require_usage(shipping_.limit >= 0, "--ship-limit cannot be negative");
    require_usage(!on_combblas() || !objective(), "--engine combblas has only the default method");
    require_usage(block_size_ >= 1, "--block-size must be at least 1");
    require_usage(!starts_ || !start_file_, "give either --start or --start-file");
    require_usage(!objective() || !(starts_ || start_file_),
                  "starts go with the default method; --method best tries its own");
    require_usage(!on_combblas() || !is_for_a_solver(), "--engine combblas has no block size, starts or --local");
    require_usage(!local_ || !(grid_ || distribution_), "--local chooses the grid and the distribution itself");
    grid_shape(ranks);
}

std::optional<Objective> OrderingOptions::objective() const {
    if (method_ != "best") return std::nullopt;
    return objective_ == "profile" ? Objective::profile : Objective::bandwidth;
}

std::optional<GridShape> OrderingOptions::grid_shape(int ranks) const {
    if (!grid_) return on_combblas() ? std::optional(GridShape::largest_square(ranks)) : std::nullopt;
    GridShape shape{};
    int used = 0;
    const bool read = std::sscanf(grid_->c_str(), "%9dx%9d%n", &shape.rows, &shape.columns, &used) == 2;
    require_usage(read && used == std::ssize(*grid_) && shape.rows > 0 && shape.columns > 0,
                  "--grid takes ROWSxCOLUMNS, such as 2x4, not '" + *grid_ + "'");
    require_usage(!on_combblas() || shape.rows == shape.columns, "--engine combblas needs a square --grid");
    const Index needed = Index{shape.rows} * shape.columns;
    require_usage(needed <= ranks, fmt::format("--grid {} needs {} ranks, and there are {}", *grid_, needed, ranks));
    return shape;
}

double OrderingOptions::bytes_for(const Shape& shape) const {
    const auto vertices =
        static_cast<double>(shape.rows) + static_cast<double>(shape.rows == shape.columns ? 0 : shape.columns);
    const double bytes_a_vertex = objective() ? 200 : 48;  // the search keeps several orders, and vectors of doubles
    return bytes_a_vertex * vertices + 20 * static_cast<double>(shape.stored);
}

OrderOptions OrderingOptions::load(Job& job, const EntrySource& source) const {
    const Index rows = source.shape().rows;
    if (rows % block_size_ != 0)
        throw Error(fmt::format("{}: --block-size {} does not divide its {} rows", source.name(), block_size_, rows));
    OrderOptions options{objective(), effort_.value_or(1), block_size_, {}, local_, shipping_};
    if (start_file_) options.starts = read_starts(job.world(), *start_file_, rows);
    for (const std::string& word : starts_ ? split(*starts_, ',') : std::vector<std::string>{}) {
        const Index start = try_number(word).value_or(Number{}).integer.value_or(0);
        require_usage(start >= 1 && start <= rows,
                      fmt::format("--start takes rows from 1 to {}, not {}", rows, in_quotes(word)));
        options.starts.push_back(start - 1);
    }
    options.observe = [&job, name = objective_.value_or("bandwidth")](const SearchProgress& progress) {
        job.show_figure(fmt::format("{} {} in a component of {} rows", name, with_commas(progress.best),
                                    with_commas(progress.vertices)));
        job.show_progress(progress.share);
    };
    return options;
}

/// The search of `best` sorts and ships much, which suits the dealt grid.
Graph OrderingOptions::graph_of(Job& job, EntrySource& source) const {
    const int ranks = job.world().size();
    if (local_) return {Grid(job.world(), {1, ranks}), source, Distribution::blocks};
    const std::optional<GridShape> shape = grid_shape(ranks);
    if (!shape && !distribution_ && !objective()) return job.graph_of(source);
    return {shape ? Grid(job.world(), *shape) : job.matrix_grid(source), source,
            distribution_ == "blocks" ? Distribution::blocks : Distribution::dealt};
}

Ordering OrderingOptions::order(Job& job, const Graph& graph, const OrderOptions& options) const {
    const Graph nodes = block_size_ == 1 ? graph : job.timed("read", "joining the nodes' rows", [&] {
        return graph_of_nodes(graph, block_size_);
    });
    return job.measured("order", "ordering",
                        [&] { return on_combblas() ? rcm_on_combblas(nodes) : order_nodes(nodes, options); });
}

void OrderingOptions::report(Job& job, const Graph& graph, Index shipped) const {
    job.report.set("method", method_);
    job.report.set("engine", engine_);
    const Grid& grid = graph.grid();
    const bool keeps_rows = graph.keeps_rows();
    job.report.set("layout", keeps_rows ? "rows" : distribution_.value_or(local_ ? "blocks" : "dealt"));
    job.report.set("grid_side", GridShape::largest_square(job.world().size()).rows);
    job.report.set("grid_rows", grid.rows());
    job.report.set("grid_columns", grid.columns());
    job.report.set("max_rank_entries", job.world().all_reduce<Max>(graph.local_entries()));
    job.report.set("entries_shipped", shipped);
    if (job.world().size() == 1) return;
    std::string text = fmt::format("{} x {}", grid.rows(), grid.columns());
    if (const int idle = job.world().size() - grid.size(); idle > 0) text += fmt::format(", and {} idle", idle);
    if (keeps_rows && job.world().size() > 1) text += ", each rank with a run of whole rows";
    if (shipped > 0) {
        text += fmt::format("; {} of {} entries were shipped to fewer ranks (--ship-limit 0 forbids it)", shipped,
                            graph.entries());
    }
    job.report.say("grid", text);
}

}  // namespace semigrid::app
