#include <semigrid/apps/viewers/server.hpp>

namespace semigrid::app {
namespace {

class Commview : public Command {
public:
    Description describe() const override {
        return {"commview", "Explore a run's communication in the browser", "semigrid commview --serve"};
    }

    Options options() override {
        return Options{{"-o,--output", &output_, "OUT.html", "Write a standalone page"}} + viewer_.options();
    }

    void run(Job& job) override {
        viewer_.check(output_);
        const Page page{"Communication", "commview", nlohmann::json::object()};
        if (viewer_.serves) serve(job, viewer_, page, [](const std::string&, const nlohmann::json& r) { return r; });
        write_page(page, *job.output(output_));
    }

private:
    std::optional<std::string> output_;
    ViewerOptions viewer_;
};

}  // namespace

std::unique_ptr<Command> commview_command() { return std::make_unique<Commview>(); }

}  // namespace semigrid::app
