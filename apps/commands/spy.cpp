#include <fmt/format.h>

#include <cmath>

#include <semigrid/algorithms/visualization/triangle_source.hpp>
#include <semigrid/apps/commands/options/permutation_options.hpp>
#include <semigrid/apps/commands/options/picture_options.hpp>
#include <semigrid/apps/viewers/explorer/server/explorer.hpp>
#include <semigrid/io/matrices/open_matrix.hpp>
#include <semigrid/io/matrices/row_lists.hpp>
#include <semigrid/io/matrices/visualization_file.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid::app {
namespace {

class Spy : public Command {
public:
    Description describe() const override {
        return {"spy", "Draw a matrix, or a B.h5 from vismat, as PNG, SVG or PDF, or explore it in a browser",
                "semigrid spy matrix.mtx --perm order.txt --colour triangle -o picture.png",
                "Colours stay with their entries under a permutation; windows, rows and lines refer to the new order.\n"
                "A complex entry's value is its magnitude. Write a range that starts with a minus as --inside=-5:0.\n"
                "With -o OUT.html or --serve, these options say how the explorer opens; the page can change them."};
    }

    Options options() override {
        return Options{matrix_argument(matrix_),
                       {"-o,--output", &output_, "OUT", "The .png, .svg, .pdf or .html to write"}} +
               viewer_.options() + order_.options() + picture_.options();
    }

    void run(Job& job) override {
        if (viewer_.serves || !output_ || is_page_name(*output_)) {
            viewer_.check(output_);
            OutputFile* const file = job.output(output_);
            holds_blocks(job);
            return explore(job, matrix_, order_, picture_, viewer_, file);
        }
        require_usage(is_picture_name(*output_),
                      "-o takes a name that ends in .png, .svg or .pdf, or in .html, not '" + *output_ + "'");
        require_usage(!viewer_.port, "--port goes with --serve");
        draw(job);
    }

private:
    /// Whether the input is a B.h5. Throws if it is, and an option needs the matrix.
    bool holds_blocks(Job& job) const {
        const RasterOptions options = picture_.raster_options();
        const bool blocks = is_hdf5_file(job.world(), matrix_);
        require_usage(!blocks || (!order_.given() && !picture_.groups() && !options.function && options.every == 1),
                      matrix_ +
                          " holds blocks, not entries: give --perm or --function to vismat, and --groups or --every "
                          "with the matrix");
        return blocks;
    }

    void draw(Job& job) {
        Panel panel = picture_.panel(matrix_);
        RasterOptions options = picture_.raster_options();
        SpyStyle style = picture_.style();
        OutputFile& file = *job.output(output_);
        const bool blocks = holds_blocks(job);
        const Shape shape = blocks ? draw_blocks(job, options, panel) : draw_entries(job, options, panel);
        const std::string measure = blocks ? "block mean" : shape.field == Field::complex ? "magnitude" : "value";
        style.legend_note = legend_note(measure);
        const Raster& raster = panel.raster;
        const Index per_cell = (raster.rows.edges.back() - raster.rows.edges.front() - 1) / raster.rows.cells() + 1;
        panel.subtitle = fmt::format("{} × {}, {}{}{}", with_commas(shape.rows), with_commas(shape.columns),
                                     selection_words(options, measure), panel.subtitle,
                                     per_cell > 1 ? fmt::format("; up to {} rows a cell", with_commas(per_cell)) : "");
        const Figure figure = spy_figure({&panel, 1}, style);
        job.timed("write", "drawing", [&] { write_figure(figure, file, style.figure); });

        job.report.set("rows", shape.rows);
        job.report.set("cols", shape.columns);
        if (!blocks) job.report.set("entries", raster.entries_read);
        job.report.set(blocks ? "blocks_drawn" : "entries_drawn", raster.entries);
        job.report.set("width", figure.width);
        job.report.set("height", figure.height);
        job.report.say("matrix", fmt::format("{} ({})", matrix_, panel.subtitle));
    }

    /// `measure` is what ranges look at, here and below.
    std::string legend_note(const std::string& measure) const {
        if (!picture_.bounds().empty()) return measure == "value" ? "" : "by " + measure;
        return order_.given() ? "in the original order" : "";
    }

    /// What is kept, as words.js has it for the explorer.
    std::string selection_words(const RasterOptions& options, const std::string& measure) const {
        std::string words;
        if (picture_.part() != Part::whole) {
            words = fmt::format("{} triangle{}, ", picture_.part() == Part::lower ? "lower" : "upper",
                                order_.given() ? " of the original order" : "");
        }
        const auto end = [](double at) { return std::isfinite(at) ? fmt::format("{}", at) : at < 0 ? "−∞" : "∞"; };
        for (const auto& [low, high, inside] : options.ranges)
            words += fmt::format("{}s {} [{}, {}], ", measure, inside ? "in" : "outside", end(low), end(high));
        if (options.every > 1) words += fmt::format("one row in {}, ", with_commas(options.every));
        return words;
    }

    Shape draw_entries(Job& job, RasterOptions& options, Panel& panel) {
        const auto source = job.open_matrix(matrix_);
        order_.load(job, *source);
        options.row_permutation = order_.rows();
        options.column_permutation = order_.columns();
        if (picture_.groups())
            options.colouring =
                by_group(read_groups(job.grid(source->shape().rows), *picture_.groups(), source->shape().rows));
        TriangleSource part(*source, picture_.part());
        panel.raster = job.timed("read", "reading", [&] { return rasterize(part, options); });
        panel.subtitle = fmt::format("{} {} drawn", with_commas(panel.raster.entries),
                                     panel.raster.entries == 1 ? "entry" : "entries");
        return source->shape();
    }

    Shape draw_blocks(Job& job, const RasterOptions& options, Panel& panel) const {
        const auto b = open_visualization_file(job.world(), matrix_, job.feedback());
        const VisualizationHeader& header = b->header();
        b->skip_outside(options.rows.begin, options.rows.end, options.columns.begin, options.columns.end);
        TriangleSource part(*b, picture_.part());
        panel.raster = job.timed("read", "reading", [&] { return rasterize(part, header, options); });
        panel.subtitle = fmt::format("{} {} in {} × {} blocks", with_commas(header.entries),
                                     header.entries == 1 ? "entry" : "entries", with_commas(header.rows.blocks()),
                                     with_commas(header.columns.blocks()));
        return {header.rows.size(), header.columns.size()};
    }

    std::string matrix_;
    std::optional<std::string> output_;
    ViewerOptions viewer_;
    PermutationOptions order_;
    PictureOptions picture_;
};

}  // namespace

std::unique_ptr<Command> spy_command() { return std::make_unique<Spy>(); }

}  // namespace semigrid::app
