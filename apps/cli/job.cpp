#include <semigrid/apps/cli/job.hpp>

#include <fmt/format.h>
#include <omp.h>

#include <algorithm>
#include <filesystem>

#include <semigrid/io/matrices/output_place.hpp>
#include <semigrid/io/system_failure.hpp>
#include <semigrid/primitives/parallel/measurement.hpp>

namespace semigrid::app {
namespace {

bool same_file(const std::string& a, const std::string& b) {
    namespace fs = std::filesystem;
    std::error_code ignored;
    if (a == "-" || b == "-") return false;
    if (fs::exists(a, ignored)) return fs::is_regular_file(a, ignored) && fs::equivalent(a, b, ignored);
    const fs::path first = fs::weakly_canonical(fs::absolute(a, ignored), ignored);
    return !first.empty() && first == fs::weakly_canonical(fs::absolute(b, ignored), ignored);
}

}  // namespace

void print_once(const Communicator& world, const std::string& text, std::FILE* stream) {
    on_rank_0(world, [&] {
        if (std::fputs(text.c_str(), stream) < 0 || std::fflush(stream) != 0) throw_errno("standard output", "write");
    });
}

const Grid& Job::grid(Index longest) {
    const GridShape shape = GridShape::best_for(world_.size(), longest);
    const auto known = std::find_if(grids_.begin(), grids_.end(), [&](const Grid& g) { return g.shape() == shape; });
    return known != grids_.end() ? *known : grids_.emplace_back(world_, shape);
}

void Job::note_idle_ranks(const Grid& chosen) {
    if (const int idle = world_.size() - chosen.size(); idle > 0) {
        console.tell("note", fmt::format("{} ranks make no good grid, so the matrix lives on {} x {}; the other {}",
                                         world_.size(), chosen.rows(), chosen.columns(),
                                         idle == 1 ? "rank only reads and writes"
                                                   : fmt::format("{} ranks only read and write", idle)));
    }
}

const Grid& Job::matrix_grid(const EntrySource& source) {
    const Grid& chosen = grid(source.shape().rows);
    note_idle_ranks(chosen);
    return chosen;
}

Graph Job::graph_of(EntrySource& source) {
    Graph graph(source);
    note_idle_ranks(graph.grid());
    return graph;
}

/// Any rank may have opened a file that the others have not.
void Job::protect_inputs() const {
    agree(world_, [&] {
        for (const OutputFile& file : outputs_) {
            if (const auto input = file.path() == "-" ? std::nullopt : inputs_.find(file.path()))
                throw LocalError(fmt::format("{}: this output would replace the input {}; give it another name",
                                             file.path(), *input));
        }
    });
}

OutputFile* Job::matrix_output(const std::optional<std::string>& path) {
    if (!path) return nullptr;
    for (const OutputFile& other : outputs_) {
        if (world_.broadcast(world_.rank() == 0 && same_file(*path, other.path())))
            throw Error(fmt::format("{}: this output would replace the other output {}; give it another name", *path,
                                    other.path()));
    }
    OutputFile& file = outputs_.emplace_back(world_, *path);
    protect_inputs();
    return &file;
}

OutputFile* Job::output(const std::optional<std::string>& path) {
    OutputFile* const file = matrix_output(path);
    if (path && world_.broadcast(world_.rank() == 0 && is_place_of_a_matrix(*path)))
        throw Error(
            *path +
            ": this is the name of a matrix, and the output is none, so it must not replace one; give it another name");
    return file;
}

OutputFile* Job::list_output(const std::optional<std::string>& path) {
    OutputFile* const file = output(path);
    if (path && world_.broadcast(world_.rank() == 0 && holds_more_than_a_list(*path)))
        throw Error(*path + ": this file is no list of numbers, and may be a matrix; remove it, or give another name");
    return file;
}

bool Job::writes_to_stdout() const {
    return std::any_of(outputs_.begin(), outputs_.end(),
                       [](const OutputFile& file) { return file.path() == "-" || file.path() == "/dev/stdout"; });
}

Feedback Job::feedback() {
    return {[this](const std::string& message) { console.tell("warning", message); },
            [this](double fraction) { show_progress(fraction); }};
}

void Job::show_figure(std::string figure) {
    figure_ = std::move(figure);
    show_progress(fraction_);
}

void Job::show_progress(double fraction) { console.progress(activity_, fraction_ = fraction, figure_); }

std::unique_ptr<EntrySource> Job::open_matrix(const std::string& argument) {
    return timed("read", "opening", [&] { return open_matrix_as(world_, argument, reading_, feedback()); });
}

void Job::start(const std::string& activity) {
    activity_ = activity;
    figure_.clear();
    show_progress(-1);
    world_.barrier();
    started_ = MPI_Wtime();
}

void Job::stop(const std::string& key) {
    world_.barrier();
    auto phase = std::find_if(seconds_.begin(), seconds_.end(), [&](const auto& known) { return known.first == key; });
    if (phase == seconds_.end()) phase = seconds_.insert(phase, {key, 0});
    phase->second += MPI_Wtime() - started_;
    if (key == "read" && !outputs_.empty()) protect_inputs();
}

void Job::note_costs(const std::string& key) {
    costs_ += counters();
    if (std::ranges::count(measured_, key) == 0) measured_.push_back(key);
}

void Job::report_costs() {
    for (std::size_t k = 0; k < measured_.size(); ++k) report.set(fmt::format("measured.{}", k), measured_[k]);
    const PrimitiveCosts costs = costs_over(world_, costs_);
    for (std::size_t k = 0; k < costs.size(); ++k) {
        for (const auto& [name, figure] : costs[k].figures()) {
            const std::string key = fmt::format("primitives.{}.{}", primitive_names[k], name);
            std::visit([&](auto value) { report.set(key, value); }, figure);
        }
    }
}

void Job::finish() {
    if (!outputs_.empty()) {
        protect_inputs();
        timed("write", "writing", [&] {
            for (OutputFile& file : outputs_) file.commit();
        });
    }
    if (!measured_.empty()) report_costs();
    const int threads = world_.all_reduce<Max>(omp_get_max_threads());
    report.set("ranks", world_.size());
    report.set("threads", threads);
    report.set("max_rank_memory_bytes", peak_memory_bytes(world_));
    std::string times;
    for (const auto& [key, seconds] : seconds_) {
        report.set("seconds." + key, seconds);
        times += fmt::format("{}{} {:.3f}", times.empty() ? "" : ", ", key, seconds);
    }
    for (const OutputFile& file : outputs_) report.say("wrote", file.path());
    report.say("seconds", fmt::format("{} on {} rank{} x {} thread{}", times, world_.size(),
                                      world_.size() == 1 ? "" : "s", threads, threads == 1 ? "" : "s"));
    console.clear_progress();
    print_once(world_, as_json_ ? report.json() : report.text(), writes_to_stdout() ? stderr : stdout);
}

}  // namespace semigrid::app
