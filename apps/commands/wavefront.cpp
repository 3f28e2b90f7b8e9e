#include <fmt/core.h>

#include <semigrid/algorithms/ordering/wavefront.hpp>
#include <semigrid/apps/cli/command.hpp>
#include <semigrid/io/matrices/permutation_file.hpp>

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
        return {matrix_argument(matrix_),
                {"--upper", &upper_, "", "Take the upper triangle, not the lower"},
                {"-o,--output", &output_, "PERM", "Write the permutation: line k is the old index of new row k"},
                {"--inverse", &format_.inverse, "", "Line k of PERM is instead the new index of old row k"},
                {"--zero-based", &format_.zero_based, "", "PERM and FILE count from 0, not from 1"},
                {"--write-levels", &levels_output_, "FILE", "Write each old row's level, as `spy --groups` reads it"}};
    }

    void run(Job& job) override {
        const auto source = job.open_matrix(matrix_);
        OutputFile* const permutation_file = job.output(output_);
        OutputFile* const levels_file = job.output(levels_output_);
        const Wavefronts found = job.timed("order", "finding the levels", [&] {
            return wavefronts(job.matrix_grid(*source), *source, upper_ ? Triangle::upper : Triangle::lower);
        });
        job.timed("write", "writing", [&] {
            if (permutation_file != nullptr) write_permutation(found.permutation, *permutation_file, format_);
            if (levels_file != nullptr)
                write_permutation(found.level, *levels_file, {.zero_based = format_.zero_based});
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
    std::optional<std::string> output_;
    std::optional<std::string> levels_output_;
    PermutationFormat format_;
};

}  // namespace

std::unique_ptr<Command> wavefront_command() { return std::make_unique<Wavefront>(); }

}  // namespace semigrid::app
