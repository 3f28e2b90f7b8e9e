#include <semigrid/apps/commands/options/output_options.hpp>
#include <semigrid/apps/commands/options/permutation_options.hpp>

namespace semigrid::app {
namespace {

class Permute : public Command {
public:
    Description describe() const override {
        return {"permute", "Write a matrix with its rows and columns in another order",
                "semigrid permute matrix.mtx --perm order.txt -o reordered.mtx",
                "--perm keeps a symmetric file symmetric; --row-perm and --col-perm write a general one."};
    }

    Options options() override {
        return Options{matrix_argument(matrix_), required({"-o,--output", &output_, "B", "The matrix file to write"})} +
               writer_.options() + order_.options();
    }

    void run(Job& job) override {
        require_usage(order_.given(), "give --perm, or --row-perm and --col-perm");
        const auto source = job.open_matrix(matrix_);
        OutputFile& file = *job.matrix_output(output_);
        order_.load(job, *source);
        job.timed("write", "permuting", [&] { writer_.write(order_.apply(*source), file); });
        job.report.set("rows", source->shape().rows);
        job.report.set("cols", source->shape().columns);
    }

private:
    std::string matrix_;
    std::string output_;
    MatrixOutput writer_;
    PermutationOptions order_;
};

}  // namespace

std::unique_ptr<Command> permute_command() { return std::make_unique<Permute>(); }

}  // namespace semigrid::app
