#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include <semigrid/algorithms/network/node_traffic.hpp>
#include <semigrid/apps/cli/table.hpp>
#include <semigrid/apps/commands/options/network_options.hpp>
#include <semigrid/primitives/parallel/shares.hpp>
#include <semigrid/primitives/select_greatest.hpp>

namespace semigrid::app {
namespace {

using Cells = std::vector<Table::Cell>;

Table::Cell name_of(const Topology& topology, Index vertex) {
    return topology.labels.empty() ? Table::Cell(vertex) : Table::Cell(topology.labels[vertex]);
}

void write_node_traffic(Job& job, const Run& run, OutputFile& file) {
    const Topology& topology = *run.topology;
    const Traffic between =
        job.measured("sum", "summing", [&] { return node_traffic(job.world(), topology, run.traffic, run.mapping); });
    const auto row = [&](std::size_t k) {
        const Flow& flow = between.flows[k];
        return Cells{name_of(topology, flow.source), name_of(topology, flow.destination), flow.bytes};
    };
    Table{{"source", "destination", "bytes"}, between.flows.size(), row}.write_csv(&file);
}

class RouteAnalysis : public Command {
public:
    Description describe() const override {
        return {"routes", "Show where an MPI job's bytes go: hop-bytes, link loads and degrees",
                "semigrid routes profile.txt --topology torus:4x4x4x8mx2 --ranks-per-node 16 -o routes.csv"};
    }

    Options options() override {
        return inputs_.options() +
               Options{{"-o,--output", &routes_csv_, "CSV", "Write each route's bytes, length and hop-bytes"},
                       {"--links", &links_csv_, "CSV", "Write each link's load, unused ones too"},
                       {"--nodes", &nodes_csv_, "CSV", "Write each node's and switch's in- and out-degree"},
                       {"--node-traffic", &node_traffic_csv_, "CSV", "Write the bytes from each node to each node"},
                       {"--top", &top_, "N", "Rows of each ranked table (default 5)"}};
    }

    void run(Job& job) override {
        require_usage(top_ >= 0, "--top cannot be negative");
        OutputFile* const routes_file = job.output(routes_csv_);
        OutputFile* const links_file = job.output(links_csv_);
        OutputFile* const nodes_file = job.output(nodes_csv_);
        OutputFile* const node_traffic_file = job.output(node_traffic_csv_);
        Run run = inputs_.load(job, links_csv_ || nodes_csv_ || node_traffic_csv_);
        const bool has_hops = run.topology || run.traffic.flows.empty() || run.traffic.flows[0].recorded_hops >= 0;
        if (job.world().all_reduce<Or>(!has_hops))
            throw Error(run.profile + ": the profile has no hop counts, so hop-bytes need --topology, or --routes");
        if (!run.topology)
            run.congestion =
                job.measured("sum", "summing", [&] { return recorded_congestion(job.world(), run.traffic); });
        const Index total = run.congestion.hop_bytes;
        job.report.set("hop_bytes", total);
        job.report.say("hop-bytes", fmt::format("{} ({:.3f} hops a byte)", total,
                                                static_cast<double>(total) /
                                                    std::max(1.0, static_cast<double>(run.congestion.bytes))));
        job.report.set("max_link_load", std::nan(""));  // null, unless the links are known
        if (run.topology) report_links_and_nodes(job, run, links_file, nodes_file);
        report_routes(job, run, routes_file);
        if (node_traffic_file != nullptr) write_node_traffic(job, run, *node_traffic_file);
        if (top_ > 0) job.report.say("");
    }

private:
    std::vector<Index> top_of(Job& job, const std::vector<Index>& figures) const {
        return job.measured("sum", "ranking", [&] { return highest(figures, top_); });
    }

    void report_routes(Job& job, const Run& run, OutputFile* file) const {
        using Row = std::array<Index, 5>;
        const std::vector<std::string> columns{"source", "destination", "bytes", "hops", "hop_bytes"};
        const auto hop_bytes = hop_bytes_of(job.world(), run.traffic, run.congestion.hops);
        const auto row = [&](Slot k) {
            const Flow& flow = run.traffic.flows[k];
            return Row{flow.source, flow.destination, flow.bytes, run.congestion.hops[k],
                       static_cast<Index>(hop_bytes[k])};
        };
        const auto heaviest = job.measured("sum", "ranking", [&] { return select_greatest(hop_bytes, top_); });
        std::vector<Row> top;
        for (const Slot k : heaviest.slots()) top.push_back(row(k));
        top = join_shares(job.world(), std::move(top));
        std::vector<Index> figures(top.size());
        std::ranges::transform(top, figures.begin(), [](const Row& cells) { return cells.back(); });
        const Table table{columns, top.size(), [&](std::size_t k) { return Cells(top[k].begin(), top[k].end()); }};
        table.report(job.report, "top_routes", "Routes by hop-bytes", highest(figures, top_));
        if (file == nullptr) return;

        std::string text = job.world().rank() == 0 ? fmt::format("{}\n", fmt::join(columns, ",")) : "";
        for (Slot k = 0; k < std::ssize(run.traffic.flows); ++k) text += fmt::format("{}\n", fmt::join(row(k), ","));
        file->append({&text, 1});
    }

    void report_links_and_nodes(Job& job, const Run& run, OutputFile* links_file, OutputFile* nodes_file) const {
        const Topology& topology = *run.topology;
        const std::vector<Index>& load = run.congestion.link_load;
        const Index unused = std::count(load.begin(), load.end(), 0);
        job.report.set("max_link_load", run.congestion.max_link_load);
        job.report.set("unused_links", unused);
        job.report.say(
            "links", fmt::format("the heaviest carries {} bytes; {} carry none", run.congestion.max_link_load, unused));

        const auto name = [&](Index vertex) { return name_of(topology, vertex); };
        const Table links{
            {"from", "to", "load"}, load.size(), [&](std::size_t k) {
                const auto after =
                    std::upper_bound(topology.link_begin.begin(), topology.link_begin.end(), static_cast<int>(k));
                return Cells{name(after - topology.link_begin.begin() - 1), name(topology.link_end[k]), load[k]};
            }};
        links.report(job.report, "top_links", "Links by load", top_of(job, load));
        links.write_csv(links_file);

        const std::vector<Degree> degrees =
            job.measured("sum", "summing", [&] { return degrees_of(job.world(), topology, run.congestion); });
        std::vector<Index> both(degrees.size());
        std::transform(degrees.begin(), degrees.end(), both.begin(), [](Degree d) { return d.in + d.out; });
        const Table nodes{{"node", "in_degree", "out_degree"}, degrees.size(), [&](std::size_t k) {
                              return Cells{name(static_cast<Index>(k)), degrees[k].in, degrees[k].out};
                          }};
        nodes.report(job.report, "top_nodes", "Nodes by the routes that enter and leave them", top_of(job, both));
        nodes.write_csv(nodes_file);
    }

    NetworkOptions inputs_;
    std::optional<std::string> routes_csv_, links_csv_, nodes_csv_, node_traffic_csv_;
    Index top_ = 5;
};

}  // namespace

std::unique_ptr<Command> routes_command() { return std::make_unique<RouteAnalysis>(); }

}  // namespace semigrid::app
