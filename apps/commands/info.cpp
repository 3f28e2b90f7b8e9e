#include <fmt/format.h>

#include <semigrid/algorithms/graph/components.hpp>
#include <semigrid/algorithms/ordering/envelope.hpp>
#include <semigrid/algorithms/totals.hpp>
#include <semigrid/apps/cli/command.hpp>
#include <semigrid/io/matrices/matrix_market.hpp>
#include <semigrid/io/matrices/vertex_ids.hpp>

namespace semigrid::app {
namespace {

class Info : public Command {
public:
    Description describe() const override {
        return {"info", "Describe a matrix: size, entries, bandwidth, profile and components",
                "semigrid info matrix.mtx --json"};
    }

    Options options() override {
        return {matrix_argument(matrix_),
                {"--output-ids", &ids_path_, "IDS",
                 "Write how an edge list was numbered: line k is the id or name of row k"}};
    }

    void run(Job& job) override {
        const auto source = job.open_matrix(matrix_);
        OutputFile* const ids_file = job.output(ids_path_);
        const Totals sums = job.timed("read", "reading", [&] { return totals(*source); });
        const Shape shape = source->shape();
        if (ids_file != nullptr) job.timed("write", "writing", [&] { write_ids(*source, *ids_file); });
        Report& report = job.report;
        report.set("rows", shape.rows);
        report.set("cols", shape.columns);
        report.set("entries", sums.entries);
        report.set("abs_sum", sums.abs_sum);
        report.set("field", name_of(shape.field));
        report.set("symmetry", name_of(shape.symmetry));
        report.say("matrix", fmt::format("{} ({} x {}, {} {})", source->name(), shape.rows, shape.columns,
                                         name_of(shape.field), name_of(shape.symmetry)));
        if (!source->format().empty()) {
            report.set("format", source->format());
            report.say("read as", source->format());
        }
        report.say("entries", std::to_string(sums.entries));
        report.say("sum of |a|", fmt::to_string(sums.abs_sum));
        if (shape.rows != shape.columns) return;

        const Graph graph = job.timed("read", "reading the pattern", [&] { return job.graph_of(*source); });
        const Envelope given = job.timed("measure", "measuring", [&] { return envelope(graph); });
        const Index components = job.timed("measure", "finding components", [&] { return count_components(graph); });
        for (const auto& [key, value] :
             {std::pair("bandwidth", given.bandwidth), {"profile", given.profile}, {"components", components}}) {
            report.set(key, value);
            report.say(key, std::to_string(value));
        }
    }

private:
    std::string matrix_;
    std::optional<std::string> ids_path_;
};

}  // namespace

std::unique_ptr<Command> info_command() { return std::make_unique<Info>(); }

}  // namespace semigrid::app
