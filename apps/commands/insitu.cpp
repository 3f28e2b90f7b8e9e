#include <fmt/format.h>
#include <fmt/ranges.h>

#include <filesystem>
#include <set>

#include <semigrid/algorithms/insitu/survey.hpp>
#include <semigrid/apps/commands/options/frame_options.hpp>
#include <semigrid/apps/commands/options/insitu_options.hpp>
#include <semigrid/io/pictures/field_figures.hpp>
#include <semigrid/primitives/parallel/machine.hpp>

namespace semigrid::app {
namespace {

using insitu::Step;

/// A row of steps.csv, and an element of "per_step".
std::vector<std::pair<std::string, std::variant<Index, double>>> columns_of(const Step& step) {
    const Step::Seconds& s = step.seconds;
    return {{"step", step.number},
            {"percent", step.percent},
            {"reduced", step.reduced},
            {"drawn", step.drawn},
            {"bytes_moved", step.bytes_moved},
            {"seconds", s.total},
            {"score_seconds", s.score},
            {"sort_seconds", s.sort},
            {"redistribute_seconds", s.redistribute},
            {"render_seconds", s.render},
            {"render_cpu_seconds", s.render_cpu},
            {"finish_seconds", s.finish}};
}

std::filesystem::path resolved(const std::string& path) {
    std::error_code ignored;
    return std::filesystem::weakly_canonical(std::filesystem::absolute(path, ignored), ignored);
}

/// The files of steps in a folder, and when each was written.
std::set<std::pair<std::string, std::filesystem::file_time_type>> step_files_in(const std::string& folder) {
    std::set<std::pair<std::string, std::filesystem::file_time_type>> files;
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator(folder, ignored)) {
        const std::string name = entry.path().filename();
        if (name.starts_with("frame_") || name.starts_with("blocks_"))
            files.emplace(name, entry.last_write_time(ignored));
    }
    return files;
}

class Insitu : public Command {
public:
    Description describe() const override {
        return {
            "insitu", "Replay stored fields through the in situ visualization pipeline",
            "mpirun -np 4 semigrid insitu storm.nc --dataset dbz --iso 45 --target 0.5 -o frames",
            "DIR gets frame_0000.png and so on, steps.csv and time.png. A raw file's name may stand for --dims and\n"
            "--dtype, as in a_128x128x41_float32.raw. Write a value that starts with a minus as --range=-60:80."};
    }

    Options options() override {
        return Options{
                   required({"FIELD", &paths_, "", "NetCDF, HDF5, .npy or raw files, in the order of their steps"}),
                   {"-o,--output", &folder_, "DIR", "The folder for the results; without it, frames are only timed"},
                   {"--steps", &steps_, "N", "How many steps to run; after the last, the series starts again"},
                   {"--scores", &scores_, "CSV", "Write block,score for the first step"},
                   {"--score-maps", &score_maps_, "", "Compare all metrics on the first step: DIR/scores.png"}} +
               chosen_.options() + frames_.options();
    }

    void run(Job& job) override {
        require_usage(!steps_ || (*steps_ >= 1 && *steps_ <= 1000000), "--steps must be from 1 to 1000000");
        require_usage(folder_ != "-", "-o takes a folder");
        for (const std::string& path : paths_) refuse_step_file(job, path);
        if (scores_) refuse_step_file(job, *scores_);
        const auto series =
            job.timed("read", "opening", [&] { return insitu::FieldSeries(job.world(), paths_, format()); });
        for (const std::string& warning : series.warnings()) job.console.tell("warning", warning);
        if (frames_.has_spacing() &&
            std::ranges::any_of(series.coordinates(0), [](const auto& axis) { return !axis.positions.empty(); }))
            job.console.tell(
                "note", "with --spacing, the file's coordinates are left aside, and its axes drawn as they are stored");
        const std::optional<insitu::FieldSeries> second = open_second(job, series);
        if (series.single_precision() && (!second || second->single_precision())) {
            replay<float>(job, series, second);
        } else {
            replay<double>(job, series, second);
        }
    }

private:
    insitu::FieldFormat format() const {
        insitu::FieldFormat given = chosen_.format();
        given.as_stored = frames_.has_spacing();
        return given;
    }

    /// The field of --colour-by.
    std::optional<insitu::FieldSeries> open_second(Job& job, const insitu::FieldSeries& series) const {
        const std::optional<std::string>& name = frames_.colour_by();
        if (!name) return std::nullopt;
        std::error_code ignored;
        const bool is_file = job.world().broadcast(std::filesystem::is_regular_file(*name, ignored));
        if (is_file) refuse_step_file(job, *name);
        insitu::FieldFormat its_format = format();
        its_format.dataset = is_file ? std::nullopt : name;
        std::optional<insitu::FieldSeries> second;
        if (const auto failure =
                failure_of([&] { second.emplace(job.world(), is_file ? std::vector{*name} : paths_, its_format); }))
            throw Error(
                fmt::format("--colour-by {}: {}{}", *name, is_file ? "" : "there is no such file, and ", *failure));
        const auto lie_alike = [&](const insitu::Coordinate& a, const insitu::Coordinate& b) {
            // One file may have them in float and the other in double.
            const auto are_close = [&](double p, double q) {
                return std::abs(p - q) <= 1e-6 * std::max(std::abs(a.positions.front()), std::abs(a.positions.back()));
            };
            return a.axis.value_or(b.axis.value_or(0)) == b.axis.value_or(a.axis.value_or(0)) &&
                   (a.positions.size() < 2 || b.positions.empty() ||
                    std::ranges::equal(a.positions, b.positions, are_close));
        };
        if (second->domain() != series.domain()) {
            throw Error(fmt::format("--colour-by {}: it must have the field's {} points, and it has {}", *name,
                                    fmt::join(series.domain(), "x"), fmt::join(second->domain(), "x")));
        }
        if (second->steps() != 1 && second->steps() != series.steps())
            throw Error(fmt::format("--colour-by {}: it has {} steps, and the field {}", *name, second->steps(),
                                    series.steps()));
        for (Index step = 0; step < series.steps() && !frames_.has_spacing(); ++step) {
            if (std::ranges::equal(second->coordinates(step % second->steps()), series.coordinates(step), lie_alike))
                continue;
            throw Error(fmt::format(
                "--colour-by {}: its points must lie where the field's do, and be stored in the same order; "
                "with --spacing they are paired as they are stored",
                *name));
        }
        for (const std::string& warning : second->warnings()) {
            if (std::ranges::count(series.warnings(), warning) == 0) job.console.tell("warning", warning);
        }
        return second;
    }

    template <class T>
    void replay(Job& job, const insitu::FieldSeries& series, const std::optional<insitu::FieldSeries>& second) {
        const insitu::Settings settings = chosen_.settings(series.domain());
        files_ = frames_.files();
        files_.label = series.label();
        if (second) files_.second_label = second->label();
        const insitu::BlockGrid stored(series.domain(), settings.block);
        const insitu::Box mine = stored.share(job.world().rank(), job.world().size());
        const double field_bytes = (second ? 2.0 : 1.0) * sizeof(T) * static_cast<double>(mine.points());
        require_memory_at_start(job.world(),
                                field_bytes + frames_.bytes_on_each_of(job.world().size(), stored.domain()),
                                series.label() + ": drawing this field at this --size");
        Buffer<T> values;
        Buffer<T> second_values;
        const auto read = [&](Index step) {
            job.timed("read", "reading", [&] {
                series.read(step % series.steps(), mine, values);
                if (second) second->read(step % second->steps(), mine, second_values);
            });
        };
        read(0);
        insitu::Pipeline pipeline(job.world(), series.domain(), mine, settings);
        const insitu::Coordinates* placed = nullptr;
        const auto place = [&](Index step) {
            const insitu::Coordinates* const own = &series.coordinates(step % series.steps());
            if (!frames_.has_spacing() && std::exchange(placed, own) != own) pipeline.set_coordinates(*own);
        };
        place(0);
        const insitu::BlockGrid grid = pipeline.grid();
        const auto renderer = frames_.renderer(grid.domain(), folder_, files_);
        if (folder_) insitu::make_folder(job.world(), *folder_);
        OutputFile* const table = output_in_folder(job, "steps.csv");
        OutputFile* const plot = output_in_folder(job, "time." + files_.format);

        const insitu::FieldView<T> field{values.data(), mine};
        if (OutputFile* const file = job.output(scores_)) {
            insitu::Pipeline as_stored(job.world(), series.domain(), mine, settings);
            write_scores(as_stored.scores(field, settings.scoring), *file);
        }
        if (score_maps_)
            report_survey(job, job.timed("survey", "scoring", [&] { return compare_metrics(pipeline, field); }),
                          series.label());
        const auto earlier = step_files_in(job.world().rank() == 0 ? folder_.value_or("") : "");
        std::vector<Step> steps;
        for (Index k = 0, count = steps_.value_or(series.steps()); k < count; ++k) {
            if (k > 0 && series.steps() > 1) read(k);
            place(k);
            const insitu::Snapshot snapshot = series.snapshot(k % series.steps());
            steps.push_back(job.timed("pipeline", fmt::format("step {} of {}", k + 1, count), [&] {
                return second ? pipeline.step(field, {second_values.data(), mine}, *renderer, snapshot)
                              : pipeline.step(field, *renderer, snapshot);
            }));
        }

        const auto now = step_files_in(earlier.empty() ? "" : *folder_);
        if (const auto left = std::ranges::count_if(now, [&](const auto& file) { return earlier.contains(file); });
            left > 0)
            job.console.tell("warning",
                             fmt::format("{} also holds {} frames or .vtu files of an earlier run", *folder_, left));
        if (frames_.draws() && std::ranges::all_of(steps, [](const Step& step) { return step.drawn == 0; }))
            job.console.tell("warning",
                             "no block had anything to show: is --iso or --range outside the field's values?");
        job.report.set("blocks", grid.count());
        job.report.set("steps", steps.size());
        job.report.say("field",
                       fmt::format("{}: {} points in {} blocks of {}", series.label(), fmt::join(series.domain(), "x"),
                                   grid.count(), fmt::join(grid.block_size(), "x")));
        report_steps(job, steps, settings.target_seconds, table, plot);
    }

    OutputFile* output_in_folder(Job& job, const std::string& name) const {
        return folder_ ? job.output(std::filesystem::path(*folder_) / name) : nullptr;
    }

    /// The files of the steps are written as the run goes, past the job's own check.
    void refuse_step_file(Job& job, const std::string& input) const {
        const std::filesystem::path path = resolved(input);
        const bool at_risk = folder_ && (is_picture_name(path) || path.extension() == ".vtu") &&
                             path.parent_path() / "" == resolved(*folder_) / "";
        if (job.world().broadcast(at_risk))
            throw Error(input + ": a frame might replace this file; choose another folder");
    }

    static void write_scores(const DenseVector<double>& scores, OutputFile& file) {
        std::string lines;
        for (Slot slot = 0; const double score : scores.local())
            lines += fmt::format("{},{}\n", scores.layout().index(slot++), score);
        file.append_once("block,score\n");
        file.append({&lines, 1});
    }

    void write_chart(const Figure& chart, OutputFile& file) const {
        write_figure(files_.style.black_and_white ? in_greys(chart) : chart, file);
    }

    void report_survey(Job& job, const insitu::MetricComparison& comparison, const std::string& label) const {
        if (OutputFile* const file = output_in_folder(job, "scores." + files_.format))
            write_chart(job.world().rank() == 0 ? comparison_figure(comparison, label) : Figure{}, *file);
        const insitu::Survey& survey = comparison.survey;
        const std::span metrics = std::span(survey.maps).subspan(1);
        std::string names;
        for (const auto& metric : metrics) names += fmt::format("{:>7}", metric.name);
        job.report.say("correlation", names);
        for (std::size_t k = 0; const auto& a : metrics) {
            job.report.say(
                "  " + a.name,
                fmt::format("{:7.2f}", fmt::join(std::span(survey.correlations).subspan(k, metrics.size()), "")));
            for (const auto& b : metrics)
                job.report.set(fmt::format("correlations.{}.{}", a.name, b.name), survey.correlations[k++]);
        }
    }

    void report_steps(Job& job, const std::vector<Step>& steps, std::optional<double> target, OutputFile* table,
                      OutputFile* plot) const {
        std::string csv;
        for (const auto& column : columns_of({})) csv += column.first + ',';
        std::vector<double> seconds;
        std::vector<double> percents;
        for (const Step& step : steps) {
            csv.back() = '\n';
            for (const auto& column : columns_of(step)) {
                std::visit(
                    [&](auto value) {
                        csv += fmt::format("{},", value);
                        job.report.set(fmt::format("per_step.{}.{}", step.number, column.first), value);
                    },
                    column.second);
            }
            seconds.push_back(step.seconds.total);
            percents.push_back(step.percent);
        }
        csv.back() = '\n';
        if (table != nullptr) table->append_once(std::move(csv));
        if (plot != nullptr) write_chart(insitu::time_figure(seconds, percents, target), *plot);

        const Step& last = steps.back();
        job.report.say("steps", fmt::format("{}; the last took {:.3f} s with {:.1f}% of the blocks reduced",
                                            steps.size(), last.seconds.total, last.percent));
        if (folder_) job.report.say("frames in", *folder_);
        if (!target) return;
        const auto missed = std::ranges::count_if(steps, &Step::out_of_reach);
        job.report.set("target_seconds", *target);
        job.report.set("steps_out_of_reach", missed);
        if (missed > 0) {
            job.console.tell(
                "warning",
                fmt::format("{} of {} steps missed the target of {:g} s even with all blocks reduced (p = 100); "
                            "try a smaller --size, larger blocks or more ranks",
                            missed, steps.size(), *target));
        } else if (steps.size() < 5) {
            job.console.tell("note",
                             "the first step reduces nothing, and meeting a target takes about five: see --steps");
        }
    }

    std::vector<std::string> paths_;
    std::optional<std::string> folder_;
    std::optional<Index> steps_;
    std::optional<std::string> scores_;
    bool score_maps_ = false;
    InsituOptions chosen_;
    FrameOptions frames_;
    insitu::FrameFiles files_;
};

}  // namespace

std::unique_ptr<Command> insitu_command() { return std::make_unique<Insitu>(); }

}  // namespace semigrid::app
