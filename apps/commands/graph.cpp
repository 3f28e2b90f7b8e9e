#include <fmt/format.h>

#include <semigrid/algorithms/graph/betweenness.hpp>
#include <semigrid/algorithms/graph/bfs.hpp>
#include <semigrid/algorithms/graph/components.hpp>
#include <semigrid/algorithms/graph/kcore.hpp>
#include <semigrid/algorithms/graph/pagerank.hpp>
#include <semigrid/algorithms/graph/shortest_paths.hpp>
#include <semigrid/algorithms/graph/triangles.hpp>
#include <semigrid/apps/cli/command.hpp>
#include <semigrid/io/matrices/vertex_ids.hpp>
#include <semigrid/io/matrices/write_matrix.hpp>
#include <semigrid/primitives/reduce.hpp>
#include <semigrid/primitives/select.hpp>

namespace semigrid::app {
namespace {

class GraphKernel : public Command {
public:
    Description describe() const override {
        return {"graph", "Run a graph algorithm", "mpirun -np 4 semigrid graph pagerank matrix.mtx -o ranks.txt",
                "The graph is undirected: the pattern of A + A^T without its diagonal. Vertices count from 1."};
    }

    Options options() override {
        return {required({"KERNEL",
                          &kernel_,
                          "",
                          "The algorithm",
                          {"bfs", "components", "pagerank", "shortest_paths", "triangles", "betweenness", "kcore"}}),
                matrix_argument(matrix_),
                {"-o,--output", &output_, "FILE", "Write each vertex's result: line k is that of row k"},
                {"--output-ids", &ids_, "IDS", "Write the id or name that an edge list has for each row"},
                {"--root", &root_, "VERTEX",
                 "Where bfs, shortest_paths and betweenness start (default: the first of the greatest degree)"},
                {"--lengths",
                 &lengths_,
                 "",
                 "What shortest_paths takes for an edge's length (default: values)",
                 {"values", "magnitudes"}},
                {"--steps", &steps_, "N", "Of pagerank (default 128, which leaves an error of under 2e-9)"}};
    }

    void run(Job& job) override {
        const bool has_root = kernel_ == "bfs" || kernel_ == "shortest_paths" || kernel_ == "betweenness";
        require_usage(has_root || !root_, "--root goes with bfs, shortest_paths and betweenness");
        require_usage(!lengths_ || kernel_ == "shortest_paths", "--lengths goes with shortest_paths");
        require_usage(!steps_ || (kernel_ == "pagerank" && *steps_ >= 0),
                      "--steps goes with pagerank, and is 0 or more");
        const auto source = job.open_matrix(matrix_);
        require_square(*source);
        file_ = job.list_output(output_);
        OutputFile* const ids_file = job.output(ids_);
        const Graph graph = job.timed("read", "reading", [&] { return job.graph_of(*source); });
        const Index vertices = graph.vertices().size();
        if (vertices == 0) throw Error(source->name() + ": the matrix is 0 x 0, so it has no vertex");
        if (ids_file != nullptr) write_ids(*source, *ids_file);
        job.report.set("kernel", kernel_);
        job.report.set("layout", graph.keeps_rows() ? "rows" : "dealt");
        job.report.set("rows", vertices);
        job.report.set("edges", graph.entries() / 2);
        job.report.say("graph",
                       fmt::format("{} ({} vertices, {} edges)", source->name(), vertices, graph.entries() / 2));

        const Index root = has_root ? root_of(job, graph) : 0;
        if (kernel_ == "bfs") bfs(job, graph, root);
        if (kernel_ == "components") components(job, graph);
        if (kernel_ == "pagerank")
            report_greatest(job, result(job, [&] { return pagerank(graph, steps_.value_or(128)); }), "rank");
        if (kernel_ == "shortest_paths") distances(job, job.grid(vertices), *source, root);
        if (kernel_ == "triangles") triangles(job, graph);
        if (kernel_ == "betweenness")
            report_greatest(job, result(job, [&] { return dependencies(graph, root); }), "dependency");
        if (kernel_ == "kcore") report_greatest(job, result(job, [&] { return core_numbers(graph); }), "core");
    }

private:
    Index root_of(Job& job, const Graph& graph) const {
        const Index vertices = graph.vertices().size();
        require_usage(!root_ || (*root_ >= 1 && *root_ <= vertices),
                      fmt::format("--root must be from 1 to {}", vertices));
        const Index root = root_ ? *root_ - 1 : first_greatest(Degrees(graph)).index;
        job.report.set("root", root + 1);
        job.report.say("root", std::to_string(root + 1));
        return root;
    }

    template <Dense Y>
    static Indexed<ValueOf<Y>> first_greatest(const Y& y) {
        const auto greatest = reduce<Max>(y);
        const auto holders = select_if(
            Indices(y.layout()), [=](Index, auto own) { return own == greatest; }, y);
        return {greatest, reduce<Min>(holders)};
    }

    template <class Kernel>
    static auto measured(Job& job, Kernel kernel) -> decltype(kernel()) {
        return job.measured("kernel", "computing", kernel);
    }

    template <class T>
    void write(Job& job, const DenseVector<T>& values) const {
        if (file_ != nullptr) job.timed("write", "writing", [&] { write_vector(values, *file_); });
    }

    template <class Kernel>
    auto result(Job& job, Kernel kernel) const -> decltype(kernel()) {
        auto values = measured(job, kernel);
        write(job, values);
        return values;
    }

    template <class T>
    static void report_greatest(Job& job, const DenseVector<T>& values, const std::string& name) {
        const auto [greatest, vertex] = first_greatest(values);
        job.report.set("sum", reduce<Plus>(values));
        job.report.set("greatest", greatest);
        job.report.set("greatest_vertex", vertex + 1);
        job.report.say(name, fmt::format("at most {}, at vertex {}", greatest, vertex + 1));
    }

    template <class T>
    static void report_distances(Job& job, const SparseVector<T>& reached) {
        const Index count = reached.size();
        const T greatest = reduce<Max>(reached);
        job.report.set("reached", count);
        job.report.set("sum", reduce<Plus>(reached));
        job.report.set("greatest", greatest);
        job.report.say("reached", fmt::format("{} vertices, at distances of up to {}", count, greatest));
    }

    void bfs(Job& job, const Graph& graph, Index root) const {
        const auto distance = result(job, [&] { return breadth_first_search(graph, root); });
        report_distances(job, select_if(distance, [](Index edges) { return edges >= 0; }));
    }

    void distances(Job& job, const Grid& grid, EntrySource& source, Index root) const {
        const auto lengths = job.timed("read", "reading", [&] {
            return edge_lengths(grid, source, lengths_ == "magnitudes" ? Lengths::magnitudes : Lengths::values);
        });
        const auto distance = result(job, [&] { return shortest_paths(lengths, root); });
        report_distances(job, select_if(distance, [](double length) { return std::isfinite(length); }));
    }

    void components(Job& job, const Graph& graph) const {
        const auto least = measured(job, [&] { return connected_components(graph); });
        write(job, DenseVector(view([](Index vertex) { return vertex + 1; }, least)));
        const Index count = reduce<Plus>(view(std::equal_to{}, least, Indices(least.layout())));
        job.report.set("components", count);
        job.report.say("components", std::to_string(count));
    }

    void triangles(Job& job, const Graph& graph) const {
        const Index count = file_ == nullptr
                                ? measured(job, [&] { return count_triangles(graph); })
                                : reduce<Plus>(result(job, [&] { return triangles_of_each_vertex(graph); })) / 3;
        job.report.set("triangles", count);
        job.report.say("triangles", std::to_string(count));
    }

    std::string kernel_;
    std::string matrix_;
    std::optional<std::string> output_;
    std::optional<std::string> ids_;
    std::optional<Index> root_;
    std::optional<std::string> lengths_;
    std::optional<Index> steps_;
    OutputFile* file_ = nullptr;
};

}  // namespace

std::unique_ptr<Command> graph_command() { return std::make_unique<GraphKernel>(); }

}  // namespace semigrid::app
