#pragma once

#include <functional>

#include <semigrid/apps/viewers/page.hpp>
#include <semigrid/apps/viewers/viewer_options.hpp>

namespace semigrid::app {

/// Answers ask(route, request) of bridge.js. All ranks call it together, for one request at a time, and rank 0's
/// reply is sent. To refuse, throw an Error, a UsageError or a JSON exception on all ranks: the page gets its message.
using Answer = std::function<nlohmann::json(const std::string& route, const nlohmann::json& request)>;

/// Prints the job's report with the page's address, as "url", and serves until a signal ends the process. Collective.
[[noreturn]] void serve(Job& job, const ViewerOptions& options, const Page& page, const Answer& answer);

}  // namespace semigrid::app
