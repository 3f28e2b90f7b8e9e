#include <semigrid/apps/viewers/server.hpp>

#include <fmt/format.h>

#include <semigrid/apps/viewers/listener.hpp>

namespace semigrid::app {

#ifdef SEMIGRID_HAS_HTTPLIB

namespace {

nlohmann::json parse_request(const std::string& body) {
    return nlohmann::json::parse(body, [](int depth, nlohmann::json::parse_event_t, nlohmann::json&) {
        if (depth > 16) throw Error("the request is nested too deeply");
        return true;
    });
}

Reply reply_to(const Request& request, const Answer& answer, bool alone) {
    const auto refusal = [](const std::exception& error) { return Reply{400, json_text({{"error", error.what()}})}; };
    try {
        return {200, json_text(answer(request.route, parse_request(request.body)))};
    } catch (const Error& error) {
        return refusal(error);
    } catch (const UsageError& error) {
        return refusal(error);
    } catch (const nlohmann::json::exception& error) {
        return refusal(error);
    } catch (const std::exception& error) {
        if (!alone) throw;  // the other ranks know nothing of it
        return refusal(error);
    }
}

}  // namespace

void serve(Job& job, const ViewerOptions& options, const Page& page, const Answer& answer) {
    const Communicator& world = job.world();
    std::optional<Listener> listener;
    agree(world, [&] {
        if (world.rank() == 0) listener.emplace(static_cast<int>(options.port.value_or(0)), html_of(page, true));
    });
    if (listener) {
        job.report.set("url", listener->url());
        job.report.say("open", listener->url());
        job.report.say("from afar", fmt::format("first run ssh -L {0}:127.0.0.1:{0} THIS_HOST", listener->port()));
        job.report.say("to stop", "press Ctrl-C");
    }
    job.finish();
    for (;;) {
        Request request = listener ? listener->next() : Request{};
        world.sleeping_barrier();  // a user may take an hour over the next request
        request = {world.broadcast(request.route), world.broadcast(request.body)};
        Reply reply = reply_to(request, answer, world.size() == 1);
        job.console.clear_progress();
        if (listener) listener->reply(std::move(reply));
    }
}

#else

void serve(Job&, const ViewerOptions&, const Page&, const Answer&) { throw Error("this build cannot serve"); }

#endif

}  // namespace semigrid::app
