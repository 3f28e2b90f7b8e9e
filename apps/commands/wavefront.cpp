#include <fmt/format.h>

#include <semigrid/algorithms/ordering/wavefront.hpp>
#include <semigrid/apps/commands/options/output_options.hpp>

namespace semigrid::app {
namespace {

class Wavefront : public Command {
public:
    Description describe() const override {
        return {"wavefront", "Order a triangle by the levels that a solve can compute side by side",
                "semigrid wavefront matrix.mtx -o levels-first.txt",
                "A row's level is one more than the greatest level among the rows it depends on."};
    }

    Options options() override {
        return Options{matrix_argument(matrix_), {"--upper", &upper_, "", "Take the upper triangle, not the lower"}} +
               output_.options() +
               Options{{"--write-levels", &levels_output_, "FILE",
                        "Write each old row's level, as `spy --groups` reads it"}};
    }

    void run(Job& job) override {
        const auto source = job.open_matrix(matrix_);
        output_.open(job, *source);
        OutputFile* const levels_file = job.list_output(levels_output_);
        const Wavefronts found = job.timed("order", "finding the levels", [&] {
            return wavefronts(job.matrix_grid(*source), *source, upper_ ? Triangle::upper : Triangle::lower);
        });
        job.timed("write", "writing", [&] {
            output_.write(*source, found.permutation);
            if (levels_file != nullptr)
                write_permutation(found.level, *levels_file, {.zero_based = output_.has_zero_based_flag()});
        });
        const Index rows = source->shape().rows;
        job.report.set("rows", rows);
        job.report.set("levels", found.levels);
        job.report.set("widest_level", found.widest);
        job.report.say("levels", fmt::format("{} in the {} triangle", found.levels, upper_ ? "upper" : "lower"));
        job.report.say("rows a level", fmt::format("{:.1f} on average, {} at most",
                                                   1.0 * rows / std::max<Index>(found.levels, 1), found.widest));
    }

private:
    std::string matrix_;
    bool upper_ = false;
    OrderOutput output_;
    std::optional<std::string> levels_output_;
};

}  // namespace

std::unique_ptr<Command> wavefront_command() { return std::make_unique<Wavefront>(); }

}  // namespace semigrid::app
