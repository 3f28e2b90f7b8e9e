#include <fmt/format.h>

#include <semigrid/algorithms/ordering/peripheral.hpp>
#include <semigrid/apps/cli/command.hpp>
#include <semigrid/io/matrices/vertex_ids.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid::app {
namespace {

class PeripheralSearch : public Command {
public:
    Description describe() const override {
        return {"peripheral", "Find a pseudo-peripheral vertex and its eccentricity", "semigrid peripheral matrix.mtx",
                "Vertices count from 1. The search stays within the component where it starts."};
    }

    Options options() override {
        return {matrix_argument(matrix_),
                {"--start", &start_, "VERTEX", "Where to start; by default, where `rcm` does"}};
    }

    void run(Job& job) override {
        const auto source = job.open_matrix(matrix_);
        require_square(*source);
        const Index n = source->shape().rows;
        if (n == 0) throw Error(source->name() + ": the matrix is 0 x 0, so it has no vertex");
        require_usage(!start_ || (*start_ >= 1 && *start_ <= n), fmt::format("--start must be from 1 to {}", n));
        const Graph graph = job.timed("read", "reading", [&] { return job.graph_of(*source); });
        const auto start = start_ ? std::optional(*start_ - 1) : std::nullopt;
        const Peripheral found = job.timed("search", "searching", [&] { return pseudo_peripheral(graph, start); });
        job.report.set("vertex", found.vertex + 1);
        job.report.set("eccentricity", found.eccentricity);
        job.report.set("component_size", found.component_size);
        job.report.say("vertex", fmt::format("{} (its component has {} of the {} vertices)", found.vertex + 1,
                                             found.component_size, n));
        if (vertex_ids(*source) != VertexIds::from_one) {
            const std::string id = id_of_row(*source, found.vertex);
            job.report.set("id", id);
            job.report.say("in the file", in_quotes(id));
        }
        job.report.say("eccentricity", std::to_string(found.eccentricity));
    }

private:
    std::string matrix_;
    std::optional<Index> start_;
};

}  // namespace

std::unique_ptr<Command> peripheral_command() { return std::make_unique<PeripheralSearch>(); }

}  // namespace semigrid::app
