#include <fmt/format.h>
#include <fmt/ranges.h>

#include <semigrid/io/network/detail/profile_formats.hpp>

namespace semigrid::detail {
namespace {

Traffic traffic_of(const Communicator& comm, FlowLists lists, int ranks, const std::string& file) {
    lists.emplace_back().ranks = ranks;
    return share_out(comm, std::move(lists), file);
}

/// Where a network has no remote access, Open MPI makes messages of the puts and gets, and records those too.
double bytes_that_may_be_doubled(const Communicator& comm, Recording& recording, const std::string& file) {
    if (recording.bytes(comm, TrafficKind::sends) == 0 || recording.bytes(comm, TrafficKind::one_sided) == 0) return 0;
    const Traffic sent = traffic_of(comm, recording.of(TrafficKind::sends), recording.ranks, file);
    double doubled = 0;
    for (const Flow& flow : traffic_of(comm, recording.of(TrafficKind::one_sided), recording.ranks, file).flows) {
        const Index same_pair = sent.find(flow.source, flow.destination);
        if (same_pair >= 0 && sent.flows[same_pair].bytes >= flow.bytes) doubled += static_cast<double>(flow.bytes);
    }
    return comm.all_reduce<Plus>(doubled);
}

std::vector<TrafficKind> all_messages(const Communicator& comm, Recording& recording, const std::string& file) {
    std::vector kinds{TrafficKind::sends, TrafficKind::one_sided};
    if (recording.has_collectives) kinds.insert(kinds.begin() + 1, TrafficKind::collectives);
    double bytes = 0;
    for (const TrafficKind kind : kinds) bytes += recording.bytes(comm, kind);
    if (const double unseen = recording.unseen_bytes; 10 * unseen > bytes + unseen) {
        throw Error(fmt::format(
            "{}: the messages have {:.0f} bytes, and lack about {:.0f} more of collective calls; {}", file, bytes,
            unseen,
            recording.has_collectives ? "give --traffic sends,collective-calls,one-sided to count the calls as direct "
                                        "messages, or --traffic sends,collectives,one-sided to leave them out"
                                      : "a trace does not say who sent to whom in those, so give --traffic "
                                        "sends,one-sided to leave them out"));
    }
    if (const double doubled = recording.has_collectives ? bytes_that_may_be_doubled(comm, recording, file) : 0;
        10 * doubled > bytes - doubled) {
        throw Error(fmt::format(
            "{}: {:.0f} of the {:.0f} bytes are one-sided, and may be among the sends too, as they are over TCP; give "
            "--traffic sends,collectives if so, or else --traffic sends,collectives,one-sided",
            file, doubled, bytes));
    }
    return kinds;
}

}  // namespace

double Recording::bytes(const Communicator& comm, TrafficKind kind) {
    double sum = 0;
    for (const FlowList& list : of(kind)) sum += static_cast<double>(list.bytes);
    return comm.all_reduce<Plus>(sum);
}

Profile count_traffic(const Communicator& comm, Recording recording, std::vector<TrafficKind> asked,
                      const std::string& file) {
    if (asked.empty()) asked = all_messages(comm, recording, file);
    FlowLists lists;
    std::vector<std::string> names;
    for (const TrafficKind kind : asked) {
        if (!recording.has_collectives && kind != TrafficKind::sends && kind != TrafficKind::one_sided)
            throw Error(
                file +
                ": a trace does not say who sent to whom in collectives; --traffic may have sends and one-sided");
        for (FlowList& list : std::exchange(recording.of(kind), {})) lists.push_back(std::move(list));
        names.emplace_back(traffic_kind_names.at(static_cast<std::size_t>(kind)));
    }
    return {traffic_of(comm, std::move(lists), recording.ranks, file), fmt::to_string(fmt::join(names, ","))};
}

}  // namespace semigrid::detail
