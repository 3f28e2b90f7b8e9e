#include <fmt/format.h>

#include <semigrid/algorithms/ordering/envelope.hpp>
#include <semigrid/apps/commands/options/order_pair_output.hpp>
#include <semigrid/apps/commands/options/ordering_options.hpp>
#include <semigrid/apps/commands/options/output_options.hpp>
#include <semigrid/apps/commands/options/picture_options.hpp>
#include <semigrid/io/text/strings.hpp>
#include <semigrid/primitives/parallel/machine.hpp>
#include <semigrid/primitives/permuted_source.hpp>

namespace semigrid::app {
namespace {

class Rcm : public Command {
public:
    Description describe() const override {
        return {"rcm", "Order a matrix by Reverse Cuthill-McKee", "mpirun -np 4 semigrid rcm matrix.mtx -o order.txt"};
    }

    Options options() override {
        return Options{matrix_argument(matrix_)} + output_.options() + pair_output_.options() +
               Options{{"--write-matrix", &matrix_output_, "B", "Write the reordered matrix A(p, p), or A(P, Q)"}} +
               matrix_writer_.options() + ordering_.options() +
               Options{{"--plot", &plot_, "PICTURE", "Draw the matrix before and after; .png, .svg or .pdf"}} +
               figure_.options();
    }

    void run(Job& job) override {
        ordering_.check(job.world().size());
        if (plot_) require_picture_name(*plot_, "--plot");
        require_usage(plot_ || !figure_.given(), "--size and the other options of a figure go with --plot");
        require_usage(matrix_output_ || !matrix_writer_.given(), "--output-format goes with --write-matrix");
        require_usage(!output_.given() || !pair_output_.given(),
                      "give one order with -o, or two with --row-output and --col-output");
        style_ = figure_.style();
        const auto source = job.open_matrix(matrix_);
        const Shape shape = source->shape();
        if (shape.rows != shape.columns && output_.given()) {
            throw Error(fmt::format(
                "{}: the matrix is {} x {}, and one order needs a square one; give --row-output and --col-output",
                source->name(), shape.rows, shape.columns));
        }
        require_usage(!ordering_.is_for_a_solver() || (shape.rows == shape.columns && !pair_output_.given()),
                      "--block-size, starts and --local go with one order of a square matrix");
        how_ = ordering_.load(job, *source);
        output_.open(job, *source);
        pair_output_.open(job);
        matrix_file_ = job.matrix_output(matrix_output_);
        plot_file_ = job.output(plot_);
        require_room(job, *source);
        if (shape.rows != shape.columns || pair_output_.given()) {
            order_rows_and_columns(job, *source);
        } else {
            order_symmetrically(job, *source);
        }
    }

private:
    struct Result {
        DenseVector<Index> permutation;
        FrontSizes before;
        FrontSizes after;
    };

    /// Writing comes after the graph has gone, so the greater of the two needs counts.
    void require_room(Job& job, const EntrySource& source) const {
        const Shape shape = source.shape();
        const double ordering = ordering_.bytes_for(shape);
        const double writing =
            matrix_file_ != nullptr ? bytes_to_write(shape, matrix_writer_.format_of(*matrix_file_)) : 0;
        require_memory_at_start(job.world(), std::max(ordering, writing) / job.world().size(),
                                fmt::format("{}: {} a matrix of {} rows and {} entries", source.name(),
                                            writing > ordering ? "writing" : "ordering", shape.rows, shape.stored));
    }

    void order_symmetrically(Job& job, EntrySource& source) const {
        const Result result = order(job, source, std::nullopt);
        plot(job, source, result, result.permutation, result.permutation);
        job.timed("write", "writing", [&] {
            output_.write(source, result.permutation);
            if (matrix_file_ == nullptr) return;
            PermutedSource permuted(source, result.permutation);
            matrix_writer_.write(permuted, *matrix_file_);
        });
    }

    void order_rows_and_columns(Job& job, EntrySource& source) const {
        BipartiteSource bipartite(source);
        const Result result = order(job, bipartite, source.shape());
        const RowAndColumnOrders orders =
            job.timed("order", "ordering", [&] { return split_order(result.permutation, source.shape().rows); });
        plot(job, source, result, orders.rows, orders.columns);
        job.timed("write", "writing", [&] {
            pair_output_.write(orders, output_.format());
            if (matrix_file_ == nullptr) return;
            PermutedSource permuted(source, &orders.rows, &orders.columns);
            matrix_writer_.write(permuted, *matrix_file_);
        });
    }

    /// `two_sided` is the shape of the matrix, if the source is its bipartite graph.
    Result order(Job& job, EntrySource& source, std::optional<Shape> two_sided) const {
        const Graph graph = job.timed("read", "reading", [&] { return ordering_.graph_of(job, source); });
        Ordering ordering = ordering_.order(job, graph, how_);
        // The search of `best` may ship an entry several times.
        const Index shipped = std::min(job.world().all_reduce<Plus>(entries_shipped()), graph.entries());
        Result result = job.timed("measure", "measuring",
                                  [&] { return measure(graph, std::move(ordering.permutation), two_sided); });
        report_graph(job, source.name(), graph, ordering.components, two_sided);
        report_figures(job, result);
        ordering_.report(job, graph, shipped);
        return result;
    }

    Result measure(const Graph& graph, DenseVector<Index> permutation, std::optional<Shape> two_sided) const {
        const FrontSizes after = front_sizes(graph, permutation);
        if (!two_sided) return {std::move(permutation), front_sizes(graph), after};
        // The graph's own order has all the rows first, so the search has not seen the one that the matrix has.
        DenseVector<Index> given = interleaved_order(graph.grid(), two_sided->rows, two_sided->columns);
        const FrontSizes before = front_sizes(graph, given);
        const auto figure = ordering_.objective() == Objective::profile ? &Envelope::profile : &Envelope::bandwidth;
        if (ordering_.objective() && before.envelope.*figure < after.envelope.*figure)
            return {std::move(given), before, before};
        return {std::move(permutation), before, after};
    }

    static void report_graph(Job& job, const std::string& name, const Graph& graph, Index components,
                             std::optional<Shape> two_sided) {
        const Index rows = two_sided ? two_sided->rows : graph.vertices().size();
        const Index edges = graph.entries() / 2;
        job.report.set("rows", rows);
        job.report.set("cols", two_sided ? two_sided->columns : rows);
        job.report.set("edges", edges);
        job.report.set("components", components);
        const std::string size =
            two_sided ? fmt::format("{} x {}, measured as a bipartite graph of", rows, two_sided->columns)
                      : fmt::format("{} rows,", rows);
        job.report.say("matrix", fmt::format("{} ({} {} edges, {} component{})", name, size, edges, components,
                                             components == 1 ? "" : "s"));
    }

    void report_figures(Job& job, const Result& result) const {
        Report& report = job.report;
        for (const auto& [name, figure] :
             {std::pair("bandwidth", &Envelope::bandwidth), {"profile", &Envelope::profile}}) {
            const Index before = result.before.envelope.*figure;
            const Index after = result.after.envelope.*figure;
            report.set(fmt::format("{}_before", name), before);
            report.set(fmt::format("{}_after", name), after);
            report.say(name, fmt::format("{} -> {}", before, after));
            if (ordering_.objective() || ordering_.is_for_a_solver() || after <= before) continue;
            job.console.tell(
                "warning",
                fmt::format("RCM made the {0} worse, from {1} to {2}; `--method best --objective {0}` never does", name,
                            before, after));
        }
        for (const auto& [when, sizes] : {std::pair("before", result.before), {"after", result.after}}) {
            report.set(fmt::format("max_wavefront_{}", when), sizes.greatest);
            report.set(fmt::format("rms_wavefront_{}", when), sizes.root_mean_square);
        }
        report.say("wavefront",
                   fmt::format("greatest {} -> {}, root mean square {:.1f} -> {:.1f}", result.before.greatest,
                               result.after.greatest, result.before.root_mean_square, result.after.root_mean_square));
    }

    void plot(Job& job, EntrySource& source, const Result& result, const DenseVector<Index>& rows,
              const DenseVector<Index>& columns) const {
        if (plot_file_ == nullptr) return;
        const auto panel = [&](std::string title, Envelope figures, RasterOptions options) -> Panel {
            options.pixels = figure_.pixels();
            return {
                job.timed("plot", "drawing", [&] { return rasterize(source, options); }), std::move(title),
                fmt::format("bandwidth {}, profile {}", with_commas(figures.bandwidth), with_commas(figures.profile))};
        };
        const std::array panels{
            panel(short_name(matrix_), result.before.envelope, {}),
            panel(ordering_.objective() ? "in the best order found" : "in RCM order", result.after.envelope,
                  {.row_permutation = &rows, .column_permutation = &columns})};
        write_figure(spy_figure(panels, style_), *plot_file_, style_.figure);
    }

    std::string matrix_;
    OrderingOptions ordering_;
    OrderOptions how_;
    OrderOutput output_;
    OrderPairOutput pair_output_;
    std::optional<std::string> matrix_output_;
    MatrixOutput matrix_writer_;
    OutputFile* matrix_file_ = nullptr;
    std::optional<std::string> plot_;
    MatrixFigureOptions figure_{2, 600};
    SpyStyle style_;
    OutputFile* plot_file_ = nullptr;
};

}  // namespace

std::unique_ptr<Command> rcm_command() { return std::make_unique<Rcm>(); }

}  // namespace semigrid::app
