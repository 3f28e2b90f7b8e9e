#include <fmt/core.h>

#include <cstdio>

#include <semigrid/algorithms/ordering/best.hpp>
#include <semigrid/algorithms/ordering/combblas_rcm.hpp>
#include <semigrid/algorithms/ordering/envelope.hpp>
#include <semigrid/algorithms/ordering/rcm.hpp>
#include <semigrid/apps/commands/options/output_options.hpp>
#include <semigrid/apps/commands/options/picture_options.hpp>
#include <semigrid/io/text/strings.hpp>
#include <semigrid/primitives/streams/permuted_source.hpp>

namespace semigrid::app {
namespace {

class Rcm : public Command {
public:
    Description describe() const override {
        return {"rcm", "Order a square matrix by Reverse Cuthill-McKee",
                "mpirun -np 4 semigrid rcm matrix.mtx -o order.txt"};
    }

    Options options() override {
        return Options{matrix_argument(matrix_)} + output_.options() +
               Options{{"--write-matrix", &matrix_output_, "B", "Write the reordered matrix A(p, p)"}} +
               matrix_writer_.options() + method_options() +
               Options{{"--plot", &plot_, "PICTURE", "Draw the matrix before and after; .png, .svg or .pdf"}} +
               figure_.options();
    }

    void run(Job& job) override {
        require_usage(!objective_ || method_ == "best", "--objective goes with --method best");
        require_usage(shipping_.limit >= 0, "--ship-limit cannot be negative");
        require_usage(!on_combblas() || method_ != "best", "--engine combblas has only the default method");
        if (plot_) require_picture_name(*plot_, "--plot");
        require_usage(plot_ || !figure_.given(), "--size and the other options of a figure go with --plot");
        require_usage(matrix_output_ || !matrix_writer_.given(), "--output-format goes with --write-matrix");
        const SpyStyle style = figure_.style();
        const std::optional<GridShape> shape = grid_shape(job.world().size());
        const auto source = job.open_matrix(matrix_);
        require_square(*source);
        output_.open(job, *source);
        OutputFile* const matrix_file = job.output(matrix_output_);
        OutputFile* const plot_file = job.output(plot_);
        const auto [ordering, before, after] = order(job, *source, shape);
        const DenseVector<Index>& permutation = ordering.permutation;
        if (plot_file != nullptr) {
            const std::array panels{draw(job, *source, short_name(matrix_), before, nullptr),
                                    draw(job, *source, method_ == "best" ? "in the best order found" : "in RCM order",
                                         after, &permutation)};
            write_figure(spy_figure(panels, style), *plot_file, style.figure);
        }
        job.timed("write", "writing", [&] {
            output_.write(*source, permutation);
            if (matrix_file == nullptr) return;
            PermutedSource permuted(*source, permutation);
            matrix_writer_.write(permuted, *matrix_file);
        });
    }

private:
    Options method_options() {
        return {
            {"--method",
             &method_,
             "",
             "george-liu (default) is plain RCM; best tries many starts and refines, in 5 to 25 times as long",
             {"george-liu", "best"}},
            {"--objective",
             &objective_,
             "",
             "What --method best minimizes (default bandwidth)",
             {"bandwidth", "profile"}},
            {"--engine",
             &engine_,
             "",
             "combblas gives the same ordering by CombBLAS's own SpMV and vectors, as in the paper, on a square grid",
             {"semigrid", "combblas"}},
            {"--ship-limit", &shipping_.limit, "ENTRIES",
             "Small or thin components up to this size (default 2^30) may go whole to one rank; 0 keeps all on the "
             "grid"},
            {"--grid", &grid_, "RxC", "The shape of the process grid (default: the squarest that uses every rank)"},
            {"--distribution",
             &distribution_,
             "",
             "dealt (default) balances any matrix; blocks keeps its locality, and suits --grid 1xP",
             {"dealt", "blocks"}}};
    }

    Panel draw(Job& job, EntrySource& source, std::string title, Envelope figures,
               const DenseVector<Index>* order) const {
        const RasterOptions options{.row_permutation = order, .column_permutation = order, .pixels = figure_.pixels()};
        return {job.timed("plot", "drawing", [&] { return rasterize(source, options); }), std::move(title),
                fmt::format("bandwidth {}, profile {}", with_commas(figures.bandwidth), with_commas(figures.profile))};
    }

    bool on_combblas() const { return engine_ == "combblas"; }

    std::optional<GridShape> grid_shape(int ranks) const {
        if (!grid_) return on_combblas() ? std::optional(GridShape::largest_square(ranks)) : std::nullopt;
        GridShape shape{};
        int used = 0;
        const bool read = std::sscanf(grid_->c_str(), "%9dx%9d%n", &shape.rows, &shape.columns, &used) == 2;
        require_usage(read && used == std::ssize(*grid_) && shape.rows > 0 && shape.columns > 0,
                      "--grid takes ROWSxCOLUMNS, such as 2x4, not '" + *grid_ + "'");
        require_usage(!on_combblas() || shape.rows == shape.columns, "--engine combblas needs a square --grid");
        const Index needed = Index{shape.rows} * shape.columns;
        require_usage(needed <= ranks,
                      fmt::format("--grid {} needs {} ranks, and there are {}", *grid_, needed, ranks));
        return shape;
    }

    static void report_grid(Job& job, const Graph& graph, Index shipped) {
        const Grid& grid = graph.grid();
        job.report.set("grid_side", GridShape::largest_square(job.world().size()).rows);
        job.report.set("grid_rows", grid.rows());
        job.report.set("grid_columns", grid.columns());
        job.report.set("max_rank_entries", job.world().all_reduce<Max>(graph.local_entries()));
        job.report.set("entries_shipped", shipped);
        if (job.world().size() == 1) return;
        std::string text = fmt::format("{} x {}", grid.rows(), grid.columns());
        if (const int idle = job.world().size() - grid.size(); idle > 0) text += fmt::format(", and {} idle", idle);
        if (shipped > 0) {
            text += fmt::format("; {} of {} entries were shipped to single ranks (--ship-limit 0 forbids it)", shipped,
                                graph.entries());
        }
        job.report.say("grid", text);
    }

    Ordering ordering_of(const Graph& graph) const {
        if (on_combblas()) return rcm_on_combblas(graph);
        if (method_ != "best") return rcm(graph, shipping_);
        return best_ordering(graph, objective_ == "profile" ? Objective::profile : Objective::bandwidth, shipping_);
    }

    std::tuple<Ordering, Envelope, Envelope> order(Job& job, EntrySource& source,
                                                   std::optional<GridShape> shape) const {
        const Graph graph = job.timed("read", "reading", [&] {
            return Graph(shape ? Grid(job.world(), *shape) : job.matrix_grid(source), source,
                         distribution_ == "blocks" ? Distribution::blocks : Distribution::dealt);
        });
        reset_counters();
        Ordering ordering = job.timed("order", "ordering", [&] { return ordering_of(graph); });
        const Counters cost = counters();
        const Index shipped = job.world().all_reduce<Plus>(entries_shipped());
        const Envelope before = job.timed("measure", "measuring", [&] { return envelope(graph); });
        const Envelope after = job.timed("measure", "measuring", [&] { return envelope(graph, ordering.permutation); });

        Report& report = job.report;
        const Index edges = graph.entries() / 2;
        report.set("method", method_);
        report.set("engine", engine_);
        report.set("rows", graph.vertices().size());
        report.set("edges", edges);
        report.set("components", ordering.components);
        report.say("matrix",
                   fmt::format("{} ({} rows, {} edges, {} component{})", source.name(), graph.vertices().size(), edges,
                               ordering.components, ordering.components == 1 ? "" : "s"));
        for (const auto& [name, figure] :
             {std::pair("bandwidth", &Envelope::bandwidth), {"profile", &Envelope::profile}}) {
            report.set(fmt::format("{}_before", name), before.*figure);
            report.set(fmt::format("{}_after", name), after.*figure);
            report.say(name, fmt::format("{} -> {}", before.*figure, after.*figure));
            if (method_ != "best" && after.*figure > before.*figure) {
                job.console.tell(
                    "warning",
                    fmt::format("RCM made the {0} worse, from {1} to {2}; `--method best --objective {0}` never does",
                                name, before.*figure, after.*figure));
            }
        }
        report_grid(job, graph, shipped);
        job.report_counters(cost);
        return {std::move(ordering), before, after};
    }

    std::string matrix_;
    OrderOutput output_;
    std::optional<std::string> matrix_output_;
    MatrixOutput matrix_writer_;
    std::optional<std::string> plot_;
    MatrixFigureOptions figure_{2, 600};
    Shipping shipping_;
    std::optional<std::string> grid_;
    std::string distribution_ = "dealt";
    std::string engine_ = "semigrid";
    std::string method_ = "george-liu";
    std::optional<std::string> objective_;
};

}  // namespace

std::unique_ptr<Command> rcm_command() { return std::make_unique<Rcm>(); }

}  // namespace semigrid::app
