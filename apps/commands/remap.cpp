#include <fmt/format.h>

#include <semigrid/algorithms/network/remap/remap.hpp>
#include <semigrid/apps/commands/options/network_options.hpp>
#include <semigrid/io/network/mapping_file.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid::app {
namespace {

const std::vector<std::string> methods(remap_method_names.begin(), remap_method_names.end());
const std::vector<std::string> formats(mapping_format_names.begin(), mapping_format_names.end());

class Remap : public Command {
public:
    Description describe() const override {
        return {"remap", "Place the ranks on the nodes with fewer hop-bytes",
                "semigrid remap profile.txt --topology topology.conf --hosts 'n[01-04,09]' -o hostfile --format slurm",
                "The job keeps its nodes, and each node its number of ranks. The result is never worse than the given "
                "mapping."};
    }

    Options options() override {
        return inputs_.options() +
               Options{{"-o,--output", &output_, "MAP", "Write the mapping"},
                       {"--format", &format_, "", "For semigrid itself (default), or for a launcher", formats},
                       {"--time-limit", &seconds_, "S", "Seconds to search (default 10)"},
                       {"--steps", &steps_, "N", "Search for N steps instead, so that a seed repeats exactly"},
                       {"--seed", &seed_, "N", "Default 1"},
                       {"--method", &method_, "",
                        "anneal (default) moves single ranks; exact and random move the nodes of selected routes",
                        methods}} +
               binding_.options() + selection_.options();
    }

    void run(Job& job) override {
        const double started = wall_seconds();
        RemapOptions search{named<RemapMethod>(methods, method_)};
        const bool selective = search.method == RemapMethod::exact || search.method == RemapMethod::random;
        require_usage(selective || !selection_.given(), "selecting routes goes with --method exact or random");
        require_usage(!seconds_ || !steps_, "give either --time-limit or --steps");
        require_usage(seconds_.value_or(0) >= 0 && steps_.value_or(0) >= 0,
                      "--time-limit and --steps cannot be negative");
        const int cores_per_rank = binding_.cores_per_rank();
        OutputFile* const file = job.output(output_);
        Run run = inputs_.load(job, true);
        const Topology& topology = *run.topology;
        const auto format = named<MappingFormat>(formats, format_);
        const MappingWriter writer(format, topology, run.mapping, run.allocation, cores_per_rank);
        if (selective) {
            run.keep_routes(job.world());
            search.selected_flows = selection_.select(job.world(), run).flows;
        }

        // The limit is for the whole command, and summing again takes about as long as loading did. A long read must
        // not leave the search nothing, though.
        const double limit = seconds_.value_or(10);
        const double seconds = std::max(limit - 2 * (wall_seconds() - started), limit / 2);
        search.best_so_far = [&](Index hop_bytes) { job.show_figure(with_commas(hop_bytes) + " hop-bytes"); };
        search.budget = {seconds, steps_, static_cast<std::uint64_t>(seed_), job.feedback().progress};
        const Mapping mapping = job.timed(
            "search", "searching", [&] { return remap(job.world(), topology, run.traffic, run.mapping, search); });
        if (search.method == RemapMethod::exact && !steps_ &&
            job.world().all_reduce<Or>(wall_seconds() - started >= seconds)) {
            job.console.tell("warning", "the time ran out, so the exact search may not have tried every placement");
        }
        const Congestion after = job.measured("sum", "summing", [&] {
            return congestion(job.world(), topology, run.traffic, mapping, run.dimension_order);
        });
        report_gain(job.report, run.congestion, after);
        if (file == nullptr) return;
        writer.write(mapping, *file);
        for (const std::string& warning : writer.warnings()) job.console.tell("warning", warning);
        job.report.start_array("launch");
        int count = 0;
        for (const std::string& line : writer.launch_lines(*output_)) {
            job.report.set(fmt::format("launch.{}", count++), line);
            job.report.say("launch", line);
        }
    }

private:
    NetworkOptions inputs_;
    BindingOption binding_;
    SelectionOptions selection_;
    std::optional<std::string> output_;
    std::string format_ = "plain";
    std::string method_ = "anneal";
    std::optional<double> seconds_;
    std::optional<Index> steps_;
    Index seed_ = 1;
};

}  // namespace

std::unique_ptr<Command> remap_command() { return std::make_unique<Remap>(); }

}  // namespace semigrid::app
