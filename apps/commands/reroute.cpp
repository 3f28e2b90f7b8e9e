#include <fmt/format.h>

#include <semigrid/algorithms/network/reroute.hpp>
#include <semigrid/apps/commands/options/network_options.hpp>
#include <semigrid/io/network/route_file.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid::app {
namespace {

class Reroute : public Command {
public:
    Description describe() const override {
        return {"reroute", "Suggest shorter or less loaded routes",
                "semigrid reroute profile.txt --topology torus:4x4x4x16x2 --top-percent 5 -o routes.txt",
                "Routes are taken in order, the worst first, and the loads are kept up to date. No link becomes "
                "heavier than the heaviest was."};
    }

    Options options() override {
        return inputs_.options() + selection_.options() +
               Options{{"--minimize",
                        &criterion_,
                        "",
                        "A route's heaviest link (default), or its length",
                        {"load", "length"}},
                       {"--slack", &slack_, "D", "How many hops longer a route may become (default 0)"},
                       {"-o,--output", &output_, "ROUTES", "Write all the routes, for --routes"}};
    }

    void run(Job& job) override {
        require_usage(slack_ >= 0 && slack_ <= 1 << 22, "--slack must be from 0 to 2^22");
        OutputFile* const file = job.output(output_);
        Run run = inputs_.load(job, true);
        const Topology& topology = *run.topology;
        const FlowSelection selected = job.measured("route", "routing", [&] {
            run.keep_routes(job.world());
            return selection_.select(job.world(), run);
        });
        const auto show_and_proceed = [&](Index done, Index all, std::span<const Index> link_load) {
            if (!job.console.shows_progress() || done % (all / 100 + 1) > 0 || link_load.empty()) return true;
            job.show_figure(with_commas(std::ranges::max(link_load)) + " bytes on the heaviest link");
            job.show_progress(static_cast<double>(done) / static_cast<double>(all));
            return true;
        };
        const RerouteOptions how{criterion_ == "length" ? Minimize::length : Minimize::load, static_cast<int>(slack_),
                                 show_and_proceed};
        const auto changes = job.measured("reroute", "rerouting", [&] {
            return reroute(job.world(), topology, run.traffic, run.routes, run.congestion, selected, how);
        });
        const Congestion after = job.measured("sum", "summing", [&] {
            return congestion(job.world(), topology, run.traffic, run.mapping, run.dimension_order, run.routes);
        });
        if (file != nullptr) {
            job.timed("write", "writing",
                      [&] { write_routes(topology, run.traffic, run.routes, run.ranks_per_node, *file); });
        }
        report_changes(job.report, gain_of(changes));
        report_gain(job.report, run.congestion, after);
    }

private:
    static void report_changes(Report& report, const RerouteGain& gain) {
        report.set("selected", gain.selected);
        report.set("rerouted", gain.rerouted);
        report.set("lighter", gain.lighter);
        report.set("hops_saved", gain.hops_saved);
        report.set("max_load_reduction_bytes", gain.max_reduction_bytes);
        report.set("mean_load_reduction_percent", gain.mean_reduction_percent);
        report.set("max_load_reduction_percent", gain.max_reduction_percent);
        report.say("rerouted", fmt::format("{} of {} selected routes, with {:+} hops in all", gain.rerouted,
                                           gain.selected, -gain.hops_saved));
        report.say("lighter",
                   fmt::format("{} routes' heaviest links, by {:.1f}% on average and by up to {:.1f}% or {} bytes",
                               gain.lighter, gain.mean_reduction_percent, gain.max_reduction_percent,
                               gain.max_reduction_bytes));
    }

    NetworkOptions inputs_;
    SelectionOptions selection_;
    std::string criterion_ = "load";
    Index slack_ = 0;
    std::optional<std::string> output_;
};

}  // namespace

std::unique_ptr<Command> reroute_command() { return std::make_unique<Reroute>(); }

}  // namespace semigrid::app
