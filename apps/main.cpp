#include <cstdio>

#include <semigrid/apps/command_line.hpp>
#include <semigrid/apps/runtime.hpp>

namespace semigrid::app {
namespace {

enum Status : int { done = 0, failed = 1, bad_usage = 2 };

void print_once(const Communicator& world, const std::string& text, std::FILE* stream) {
    agree(world, [&] {
        if (world.rank() == 0 && (std::fputs(text.c_str(), stream) < 0 || std::fflush(stream) != 0)) {
            detail::throw_errno("standard output", "write");
        }
    });
}

void run_command(int argc, char** argv, const Communicator& world, Console& console) {
    std::vector<std::unique_ptr<Command>> commands;
    for (const auto make : {info_command, rcm_command, peripheral_command, permute_command, generate_command,
                            vismat_command, spy_command, routes_command, reroute_command, remap_command})
        commands.push_back(make());
    const Invocation invocation = parse_command_line(argc, argv, commands);
    if (invocation.command == nullptr) return print_once(world, invocation.text, stdout);
    Job job(world, console);
    invocation.command->run(job);
    job.finish();
    print_once(world, invocation.json ? job.report.json() : job.report.text(),
               job.writes_to_stdout() ? stderr : stdout);
}

Status run(int argc, char** argv) {
    const Runtime runtime;
    const Communicator world(MPI_COMM_WORLD);
    Console console(world.rank() == 0);
    Status status = done;
    const auto local_failure = detail::failure_of([&] {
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
