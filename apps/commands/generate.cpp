#include <fmt/format.h>

#include <semigrid/apps/commands/options/output_options.hpp>
#include <semigrid/io/matrices/generators.hpp>

namespace semigrid::app {
namespace {

class Generate : public Command {
public:
    Description describe() const override {
        return {
            "generate", "Write a generated matrix",
            "semigrid generate stencil3d 100x100x100 points=27 --shuffle -o cube.mtx",
            "Every command takes one of these specs in place of a file. Here its parts may also be separate words.\n" +
                generator_help()};
    }

    Options options() override {
        return Options{required({"KIND", &words_, "", "A spec, or its kind, size and options as separate words"}),
                       required({"-o,--output", &output_, "MATRIX", "The matrix file to write"}),
                       {"--shuffle", &shuffle_, "", "Number the vertices at random"},
                       {"--seed", &seed_, "S", "Seed of the shuffle and of R-MAT (default 1)"}} +
               writer_.options();
    }

    void run(Job& job) override {
        std::string spec = words_.front();
        for (const std::string& word : std::span(words_).subspan(1))
            spec += (spec.find(':') == std::string::npos ? ":" : ",") + word;
        if (spec.find(':') == std::string::npos) spec += ':';
        if (shuffle_) spec += ",shuffle";
        if (seed_) spec += fmt::format(",seed={}", *seed_);
        std::unique_ptr<EntrySource> source;
        try {
            source = open_generator(job.world(), spec, job.feedback());
        } catch (const Error& error) {
            throw UsageError(error.what());
        }
        OutputFile& file = *job.matrix_output(output_);
        job.timed("write", "generating", [&] { writer_.write(*source, file); });
        job.report.set("spec", spec);
        job.report.set("rows", source->shape().rows);
        job.report.set("cols", source->shape().columns);
        job.report.say("matrix", fmt::format("{0} ({1} x {1})", spec, source->shape().rows));
    }

private:
    std::vector<std::string> words_;
    std::string output_;
    MatrixOutput writer_;
    bool shuffle_ = false;
    std::optional<Index> seed_;
};

}  // namespace

std::unique_ptr<Command> generate_command() { return std::make_unique<Generate>(); }

}  // namespace semigrid::app
