#include <fmt/format.h>

#include <semigrid/algorithms/visualization/acquisition.hpp>
#include <semigrid/apps/cli/values.hpp>
#include <semigrid/apps/commands/options/permutation_options.hpp>
#include <semigrid/io/matrices/visualization_file.hpp>

namespace semigrid::app {
namespace {

class Vismat : public Command {
public:
    Description describe() const override {
        return {"vismat", "Reduce a matrix of any size to a small one of block means, for drawing",
                "mpirun -np 64 semigrid vismat matrix.mtx -o B.h5 --rows 4096",
                "The matrix is streamed, never stored. Repeated entries are summed first; a stored zero adds nothing."};
    }

    Options options() override {
        return Options{matrix_argument(matrix_),
                       required({"-o,--output", &output_, "B.h5", "The HDF5 file to write"}),
                       {"--rows", &rows_, "M", "B's rows; by default its longer side is 1024"},
                       {"--file-size", &file_size_, "SIZE",
                        "Instead, the largest B that fits in SIZE uncompressed, such as 4GiB"},
                       {"--function",
                        &function_,
                        "",
                        "What an entry adds to its block (default density)",
                        {"density", "abs", "real", "imag"}}} +
               order_.options();
    }

    void run(Job& job) override {
        require_usage(!rows_ || !file_size_, "give either --rows or --file-size");
        require_usage(!rows_ || *rows_ >= 1, "--rows must be at least 1");
        const Index bytes = file_size_ ? parse_bytes(*file_size_, "--file-size") : 0;
        const auto source = job.open_matrix(matrix_);
        OutputFile& file = *job.output(output_);
        order_.load(job, *source);
        const Index m = source->shape().rows;
        const Index n = source->shape().columns;
        const Resolution size = rows_        ? Resolution::with_rows(m, n, *rows_)
                                : file_size_ ? Resolution::with_file_size(m, n, bytes)
                                             : Resolution::standard(m, n);

        const VisualizationMatrix b = job.measured(
            "acquire", "acquiring", [&] { return acquire(order_.apply(*source), size, VisualFunction(function_)); });
        job.timed("write", "writing", [&] { write_visualization_file(b, file); });

        const Index nonzeros = job.world().all_reduce<Plus>(std::ssize(b.nonzeros));
        for (const auto& [key, value] : {std::pair("rows", m),
                                         {"cols", n},
                                         {"entries", b.header.entries},
                                         {"b_rows", size.rows},
                                         {"b_cols", size.columns},
                                         {"b_nonzeros", nonzeros}}) {
            job.report.set(key, value);
        }
        job.report.set("function", function_);
        job.report.say("matrix", fmt::format("{} ({} x {}, {} entries)", source->name(), m, n, b.header.entries));
        job.report.say("B", fmt::format("{} x {}, {} nonzero, of {}", size.rows, size.columns, nonzeros, function_));
    }

private:
    std::string matrix_;
    std::string output_;
    std::optional<Index> rows_;
    std::optional<std::string> file_size_;
    std::string function_ = "density";
    PermutationOptions order_;
};

}  // namespace

std::unique_ptr<Command> vismat_command() { return std::make_unique<Vismat>(); }

}  // namespace semigrid::app
