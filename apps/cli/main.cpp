#include <cstdio>

#include <semigrid/apps/cli/command_line.hpp>
#include <semigrid/apps/cli/manual.hpp>
#include <semigrid/apps/cli/runtime.hpp>

namespace semigrid::app {
namespace {

enum Status : int { done = 0, failed = 1, bad_usage = 2 };

std::vector<std::unique_ptr<Command>> all_commands() {
    std::vector<std::unique_ptr<Command>> commands;
    for (const auto make : {info_command, rcm_command, peripheral_command, wavefront_command, graph_command,
                            permute_command, generate_command, vismat_command, spy_command, routes_command,
                            reroute_command, remap_command, commview_command, insitu_command})
        commands.push_back(make());
    return commands;
}

/// These start no MPI, which a login node may forbid.
std::optional<std::string> manual_asked_for(int argc, char** argv) {
    const std::string_view flag = argc == 2 ? argv[1] : "";
    if (flag == "--man-page") return man_page(all_commands());
    if (flag == "--completion") return bash_completion(all_commands());
    return std::nullopt;
}

void run_command(int argc, char** argv, const Communicator& world, Console& console) {
    const auto commands = all_commands();
    const Invocation invocation = parse_command_line(argc, argv, commands);
    if (invocation.command == nullptr) return print_once(world, invocation.text, stdout);
    Job job(world, console, invocation.json, invocation.command->reading());
    invocation.command->run(job);
    job.finish();
}

Status run(int argc, char** argv) {
    if (const auto text = manual_asked_for(argc, argv))
        return std::fputs(text->c_str(), stdout) < 0 || std::fflush(stdout) != 0 ? failed : done;
    const Runtime runtime;
    const Communicator world(MPI_COMM_WORLD);
    Console console(world.rank() == 0);
    if (runtime.gave_up_threads())
        console.tell("warning", "this MPI does not provide MPI_THREAD_FUNNELED, so each rank runs one thread");
    Status status = done;
    const auto local_failure = failure_of([&] {
        try {
            run_command(argc, argv, world, console);
        } catch (const UsageError& error) {
            console.tell("error", error.what());
            status = bad_usage;
        } catch (const Error& error) {
            console.tell("error", error.what());
            status = failed;
        }
    });
    if (!local_failure) return status;
    // The other ranks know nothing of this failure, and may be waiting for this one.
    console.clear_progress();
    Console(true).tell(
        "error", world.size() > 1 ? "on rank " + std::to_string(world.rank()) + ": " + *local_failure : *local_failure);
    if (world.size() > 1) MPI_Abort(MPI_COMM_WORLD, failed);
    return failed;
}

}  // namespace
}  // namespace semigrid::app

int main(int argc, char** argv) { return semigrid::app::run(argc, argv); }
