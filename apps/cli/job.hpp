#pragma once

#include <cstdio>
#include <list>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <semigrid/apps/cli/console.hpp>
#include <semigrid/apps/cli/report.hpp>
#include <semigrid/io/feedback.hpp>
#include <semigrid/io/input_log.hpp>
#include <semigrid/io/matrices/open_matrix.hpp>
#include <semigrid/io/output_file.hpp>
#include <semigrid/primitives/containers/graph.hpp>
#include <semigrid/primitives/parallel/counters.hpp>
#include <semigrid/primitives/parallel/grid.hpp>
#include <semigrid/primitives/streams/entry_stream.hpp>

namespace semigrid::app {

/// Prints rank 0's text. Collective.
void print_once(const Communicator& world, const std::string& text, std::FILE* stream);

/// What all commands share: the ranks, the files, the clock and the report. Its functions are collective.
class Job {
public:
    Job(const Communicator& world, Console& console, bool as_json, ReadOptions reading)
        : console(console), world_(world), as_json_(as_json), reading_(std::move(reading)) {}

    Console& console;
    Report report;

    const Communicator& world() const { return world_; }

    /// The grid of the best shape for vectors of up to `longest` entries.
    const Grid& grid(Index longest = 0);

    /// The grid, with a note if some ranks will have no part of the matrix on it.
    const Grid& matrix_grid(const EntrySource& source);

    /// The source's graph, on the grid that suits it, with that note.
    Graph graph_of(EntrySource& source);

    /// Null if there is no path. All outputs take their targets' places together, when the command has succeeded. None
    /// may replace a file that was read, nor stand where a matrix would.
    OutputFile* output(const std::optional<std::string>& path);

    /// The same for one number a line, which replaces no table or binary file either.
    OutputFile* list_output(const std::optional<std::string>& path);

    /// The same for a matrix.
    OutputFile* matrix_output(const std::optional<std::string>& path);

    Feedback feedback();
    std::unique_ptr<EntrySource> open_matrix(const std::string& argument);

    /// Runs `work`, shows `activity` meanwhile, and adds the time until the last rank is done to seconds.<key>.
    template <class Work>
    auto timed(const std::string& key, const std::string& activity, Work work) {
        start(activity);
        if constexpr (std::is_void_v<decltype(work())>) {
            work();
            stop(key);
        } else {
            auto result = work();
            stop(key);
            return result;
        }
    }

    /// The same for the command's own algorithm, whose primitives' costs are reported.
    template <class Work>
    auto measured(const std::string& key, const std::string& activity, Work work) {
        return timed(key, activity, [&] {
            reset_counters();
            auto result = work();
            note_costs(key);
            return result;
        });
    }

    /// For the progress line of the activity: its best figure so far, and how far it is. These do not communicate.
    void show_figure(std::string figure);
    void show_progress(double fraction);

    /// Commits the outputs, and prints the report: on standard error, if an output has taken standard output.
    void finish();

private:
    bool writes_to_stdout() const;
    void start(const std::string& activity);
    void stop(const std::string& key);
    void note_costs(const std::string& key);
    void report_costs();
    void note_idle_ranks(const Grid& chosen);
    void protect_inputs() const;

    Communicator world_;
    bool as_json_;
    ReadOptions reading_;
    std::list<Grid> grids_;
    InputLog inputs_;
    std::list<OutputFile> outputs_;
    std::vector<std::pair<std::string, double>> seconds_;
    std::vector<std::string> measured_;  // the keys of those seconds that costs_ covers
    Counters costs_{};
    std::string activity_ = "reading";
    std::string figure_;
    double fraction_ = -1;
    double started_ = 0;
};

}  // namespace semigrid::app
