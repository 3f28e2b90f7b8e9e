// What Open MPI's monitoring writes for each rank. A line of traffic is "E 0 1 400 bytes 2 msgs sent", with the letter:
//   E, I  messages of the program, and of its collectives
//   S, R  one-sided: what the first rank put to the second, and what it got from it
//   C     the collectives once more; D, O2A, A2O and A2A sum those for each communicator
#include <fmt/format.h>

#include <filesystem>
#include <set>

#include <semigrid/io/detail/shared_files.hpp>
#include <semigrid/io/network/detail/profile_formats.hpp>
#include <semigrid/io/network/detail/replicated_reading.hpp>

namespace semigrid::detail {
namespace {

struct alignas(64) MonitoringLines {
    std::array<FlowList, traffic_kind_names.size()> kinds;
    double all_to_all_bytes = 0;
    int files = 0;        // each begins with the same comment
    int world_ranks = 0;  // if a line has listed them
    FieldSplitter splitter;

    void read(std::string_view line, const RankLimit& limit) {
        line = trimmed(line);
        if (line.starts_with("# POINT TO POINT")) ++files;
        if (line.empty() || line.starts_with('#')) return;
        const std::string_view tag = line.substr(0, line.find_first_of(" \t"));
        if (tag == "D" && trimmed(line.substr(1)).starts_with("MPI_COMM_WORLD\t"))
            world_ranks = static_cast<int>(std::ranges::count(line, ',')) + 1;
        if (tag == "D" || tag == "O2A" || tag == "A2O") return;
        const auto& fields = splitter.split(line.substr(0, line.find(',')));
        if (tag == "A2A" && fields.size() > 2) {
            all_to_all_bytes += parse_number(fields[2], "the size").value;
            return;
        }
        const std::size_t letter = tag.size() == 1 ? std::string_view("EICSR").find(tag[0]) : std::string_view::npos;
        if (letter == std::string_view::npos || fields.size() < 5 || fields[4] != "bytes")
            throw BadLine("the line is not 'E source destination N bytes ...', nor another of Open MPI's monitoring");
        Flow flow{limit.parse(fields[1]), limit.parse(fields[2]), parse_integer(fields[3], "the size")};
        if (tag == "R") std::swap(flow.source, flow.destination);
        kinds.at(std::min(letter, static_cast<std::size_t>(TrafficKind::one_sided))).add(flow);
    }
};

/// A component for shared memory or for a switch may carry collectives past the layer that records messages. An
/// all-reduce is recorded as if each rank sent to all, and needs only two messages a rank, so that is all that is
/// asked.
double unseen_bytes(const Communicator& comm, Recording& recording, double all_to_all_bytes) {
    const double calls = recording.bytes(comm, TrafficKind::collective_calls);
    double messages = recording.bytes(comm, TrafficKind::collectives);
    if (messages == 0) messages = recording.bytes(comm, TrafficKind::sends);  // at level 1 they are not told apart
    const double least = calls - all_to_all_bytes * std::max(0.0, 1 - 2.0 / std::max(recording.ranks, 1));
    return messages < 0.9 * least ? calls - messages : 0;
}

/// A missing file would silently take a rank's traffic away, and a second run's would add to it.
Recording of_whole_run(const Communicator& comm, std::vector<MonitoringLines> parts, Index files,
                       const std::string& name) {
    int ranks = 0;
    int world_ranks = 0;
    double all_to_all_bytes = 0;
    Recording recording;
    for (MonitoringLines& part : parts) {
        world_ranks = std::max(world_ranks, part.world_ranks);
        all_to_all_bytes += part.all_to_all_bytes;
        for (std::size_t kind = 0; FlowList & list : part.kinds) {
            ranks = std::max(ranks, list.ranks);
            recording.kinds.at(kind++).push_back(std::move(list));
        }
    }
    world_ranks = comm.all_reduce<Max>(world_ranks);
    ranks = std::max(comm.all_reduce<Max>(ranks), world_ranks);
    if (files == 1 && ranks > 1) {
        throw Error(name +
                    ": this is one rank's monitoring file, and the others are missing; give the folder that holds "
                    "them all, or join them");
    }
    if (files > 0 && (files < ranks || (world_ranks > 0 && files > world_ranks))) {
        throw Error(fmt::format("{}: the run had {} ranks, and here are the files of {}: some are {}", name, ranks,
                                files, files < ranks ? "missing" : "of another run"));
    }
    recording.ranks = std::max(ranks, static_cast<int>(files));
    recording.unseen_bytes = unseen_bytes(comm, recording, comm.all_reduce<Plus>(all_to_all_bytes));
    return recording;
}

/// The NAME of the folder's files, which are NAME.0.prof up to NAME.(count - 1).prof.
std::string prefix_of_files(const std::string& path, Index& count) {
    std::set<std::filesystem::path> files;
    for (const auto& entry : std::filesystem::directory_iterator(path)) {
        if (entry.path().extension() == ".prof" && !entry.path().filename().string().starts_with('.'))
            files.insert(entry.path().filename());
    }
    if (files.empty()) {
        throw LocalError(path +
                         ": the folder has no Open MPI monitoring files (NAME.RANK.prof) and no OTF2 trace; where a "
                         "site sets another pml, monitoring needs --mca pml ob1,monitoring");
    }
    std::string prefix = files.begin()->stem().stem();
    count = std::ssize(files);
    for (Index rank = 0; rank < count; ++rank) {
        if (const std::string file = fmt::format("{}.{}.prof", prefix, rank); !files.contains(file))
            throw LocalError(fmt::format("{}: {} is missing, or the folder has the files of several runs", path, file));
    }
    return prefix;
}

}  // namespace

Recording read_monitoring_folder(const Communicator& comm, const std::string& path, const RankLimit& limit) {
    Index files = 0;
    const std::string prefix = from_rank_0(comm, [&] { return prefix_of_files(path, files); });
    files = comm.broadcast(files);
    limit.require(files, path);
    const std::pair<Index, Index> part = part_to_read(comm, all_ranks_see(comm, path) ? comm.size() : 1, files);
    std::vector<MonitoringLines> mine(1);
    agree(comm, [&] {
        const Communicator alone(MPI_COMM_SELF);
        for (Index rank = part.first; rank < part.second; ++rank) {
            const TextFile file(alone, std::filesystem::path(path) / fmt::format("{}.{}.prof", prefix, rank));
            for_each_line(
                file, [&](std::string_view line, Index) { mine[0].read(line, limit); }, longest_graph_line);
        }
    });
    return of_whole_run(comm, std::move(mine), files, path);
}

Recording read_joined_monitoring(const TextFile& file, const RankLimit& limit) {
    LineScan scan(file, {}, longest_graph_line);
    std::vector<MonitoringLines> lanes(static_cast<std::size_t>(scan.lanes()));
    scan.for_each_line([&](int lane, std::string_view line, Index) { lanes[lane].read(line, limit); });
    Index files = 0;
    for (const MonitoringLines& lane : lanes) files += lane.files;
    files = file.communicator().all_reduce<Plus>(files);
    limit.require(files, file.name());
    return of_whole_run(file.communicator(), std::move(lanes), files, file.name());
}

}  // namespace semigrid::detail
