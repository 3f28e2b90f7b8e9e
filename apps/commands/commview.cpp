#include <fmt/format.h>

#include <semigrid/apps/viewers/commview/server/feed.hpp>
#include <semigrid/apps/viewers/server.hpp>

namespace semigrid::app {
namespace {

class Commview : public Command {
public:
    Description describe() const override {
        return {"commview", "Explore an MPI job's routes and link loads in the browser, and try better ones",
                "semigrid commview profile.txt --topology torus:4x4x4x16x2 --ranks-per-node 2 -o run.html",
                "A standalone page carries a few suggestions for the whole run. With --serve, you can ask for them "
                "for any selection, and apply one after another."};
    }

    Options options() override {
        return inputs_.options() +
               Options{
                   {"--compare", &compare_, "PROFILE", "Set a second run on the same machine beside the first"},
                   {"--compare-mapping", &compare_mapping_, "FILE", "The second run's --mapping"},
                   {"--compare-routes", &compare_routes_, "FILE", "The second run's --routes"},
                   {"-o,--output", &output_, "OUT.html", "Write a standalone page"},
                   {"--steps", &steps_, "N", "Of the search for its mapping (default 5000 a rank, at most 2 x 10^7)"},
                   {"--no-suggestions", &no_suggestions_, "", "Write it sooner, without suggestions"}} +
               binding_.options() + viewer_.options();
    }

    void run(Job& job) override {
        viewer_.check(output_);
        require_usage(compare_ || !(compare_mapping_ || compare_routes_),
                      "--compare-mapping and --compare-routes go with --compare");
        require_usage(output_ || !(steps_ || no_suggestions_), "--steps and --no-suggestions go with -o");
        require_usage(steps_.value_or(0) >= 0, "--steps cannot be negative");
        OutputFile* const file = job.output(output_);
        std::vector<Feed> feeds = load(job);

        Page page{"", "commview", {{"runs", nlohmann::json::array()}}};
        for (const Feed& feed : feeds) {
            page.title += (page.title.empty() ? "" : " and ") + feed.data().at("name").get<std::string>();
            page.data["runs"].push_back(feed.data());
        }
        page.title += " - semigrid commview";
        if (file != nullptr) return job.timed("write", "writing", [&] { write_page(page, *file); });
        serve(job, viewer_, page, [&](const std::string& route, const nlohmann::json& request) {
            const nlohmann::json& run = request.at("run");
            if (run != 0 && (run != 1 || !compare_)) throw Error("there is no such run");
            return feeds[run.get<std::size_t>()].answer(route, request);
        });
    }

private:
    std::vector<Feed> load(Job& job) const {
        const int cores_per_rank = binding_.cores_per_rank();
        std::vector<Run> runs;
        runs.push_back(inputs_.load(job, true));
        if (compare_)
            runs.push_back(
                inputs_.for_comparison(runs[0], *compare_, compare_mapping_, compare_routes_).load(job, true));
        const std::size_t room = output_ ? viewer_.data_bytes() / runs.size() : std::numeric_limits<std::size_t>::max();

        std::vector<Feed> feeds;
        for (Run& run : runs) {
            const std::string prefix = feeds.empty() ? "" : "compare.";
            const Index placed = std::ranges::count_if(run.mapping, [](int node) { return node >= 0; });
            const SearchBudget remapping{.steps = steps_.value_or(std::min<Index>(5000 * placed, 20'000'000))};
            job.report.set(prefix + "hop_bytes", run.congestion.hop_bytes);
            job.report.set(prefix + "max_link_load", run.congestion.max_link_load);
            Study study(job, std::move(run), cores_per_rank);
            job.timed("pack", "packing", [&] { feeds.emplace_back(std::move(study), room); });
            if (output_ && !no_suggestions_)
                job.timed("suggest", "suggesting", [&] { feeds.back().suggest_beforehand(remapping); });
            job.report.set(prefix + "pairs_shown", feeds.back().pairs_shown());
            for (const std::string& sentence : feeds.back().left_out()) job.console.tell("note", sentence);
        }
        return feeds;
    }

    NetworkOptions inputs_;
    std::optional<std::string> compare_, compare_mapping_, compare_routes_, output_;
    std::optional<Index> steps_;
    bool no_suggestions_ = false;
    BindingOption binding_;
    ViewerOptions viewer_;
};

}  // namespace

std::unique_ptr<Command> commview_command() { return std::make_unique<Commview>(); }

}  // namespace semigrid::app
