// An OTF2 trace has a stream of events for each location: a thread of a process. An event names its peer by a rank in
// a communicator, whose group lists positions among MPI's locations. Those positions are the ranks of the world.
#include <fmt/format.h>
#include <otf2/otf2.h>

#include <filesystem>
#include <map>
#include <memory>
#include <set>

#include <semigrid/io/detail/shared_files.hpp>
#include <semigrid/io/input_log.hpp>
#include <semigrid/io/network/detail/profile_formats.hpp>
#include <semigrid/io/text/fields.hpp>

namespace semigrid::detail {
namespace {

struct TraceGroup {
    std::vector<std::uint64_t> world_ranks;
    bool is_self;
    bool events_have_world_ranks;
};

struct TraceDefinitions {
    std::map<OTF2_LocationRef, OTF2_LocationGroupRef> process_of;
    std::set<OTF2_LocationRef> silent;  // with no events, and so maybe no file
    std::vector<OTF2_LocationRef> location_of_rank;
    std::map<OTF2_GroupRef, TraceGroup> groups;                    // MPI's alone
    std::map<OTF2_CommRef, std::vector<OTF2_GroupRef>> groups_of;  // two, for an intercommunicator
    std::map<OTF2_RmaWinRef, OTF2_CommRef> communicator_of;
};

/// What one location sent and fetched.
class TraceEvents {
public:
    TraceEvents(const TraceDefinitions& definitions, int rank) : definitions_(definitions), rank_(rank) {}

    using Bytes = std::map<std::pair<int, int>, Index>;
    Bytes sent;
    Bytes one_sided;
    double collective_bytes = 0;
    std::optional<std::string> failure;

    void send(OTF2_CommRef communicator, std::uint32_t peer, std::uint64_t size, std::optional<std::uint64_t> request) {
        Index& sum = sent[{rank_, world_rank(communicator, peer)}];
        add(sum, size);
        if (request) pending_[*request] = {&sum, static_cast<Index>(size)};
    }

    void end_request(std::uint64_t request, bool is_cancelled) {
        const auto ended = pending_.extract(request);
        if (is_cancelled && !ended.empty()) *ended.mapped().first -= ended.mapped().second;
    }

    /// Windows also stand for the copies to and from a GPU, which are not MPI's.
    void access(OTF2_RmaWinRef window, std::uint32_t peer, std::uint64_t size, bool is_fetched) {
        const auto communicator = definitions_.communicator_of.find(window);
        if (communicator == definitions_.communicator_of.end()) throw LocalError("an event's window is not defined");
        if (!definitions_.groups.contains(groups_of(communicator->second).front())) return;
        const int other = world_rank(communicator->second, peer);
        add(one_sided[is_fetched ? std::pair(other, rank_) : std::pair(rank_, other)], size);
    }

private:
    static void add(Index& sum, std::uint64_t size) {
        if (__builtin_add_overflow(sum, size, &sum)) throw LocalError("the sizes add up to more than 2^63 bytes");
    }

    const std::vector<OTF2_GroupRef>& groups_of(OTF2_CommRef communicator) const {
        const auto found = definitions_.groups_of.find(communicator);
        if (found == definitions_.groups_of.end()) throw LocalError("an event's communicator is not defined");
        return found->second;
    }

    const TraceGroup& group(OTF2_GroupRef reference) const {
        const auto found = definitions_.groups.find(reference);
        if (found == definitions_.groups.end()) throw LocalError("a communicator's group is not one of MPI's");
        return found->second;
    }

    /// Across an intercommunicator, the peers are the group that this rank is not in.
    const TraceGroup& peers_in(OTF2_CommRef communicator) {
        const TraceGroup*& peers = peers_[communicator];
        if (peers != nullptr) return *peers;
        const auto& sides = groups_of(communicator);
        const TraceGroup& first = group(sides.front());
        const bool is_in_first = first.is_self || std::ranges::count(first.world_ranks, rank_) > 0;
        peers = is_in_first ? &group(sides.back()) : &first;
        return *peers;
    }

    int world_rank(OTF2_CommRef communicator, std::uint32_t peer) {
        const TraceGroup& peers = peers_in(communicator);
        if (peers.is_self) return rank_;
        std::uint64_t rank = peer;
        if (!peers.events_have_world_ranks)
            rank = peer < peers.world_ranks.size() ? peers.world_ranks[peer] : OTF2_UNDEFINED_UINT64;
        if (rank >= definitions_.location_of_rank.size())
            throw LocalError(fmt::format("an event names the rank {}, which its communicator lacks", peer));
        return static_cast<int>(rank);
    }

    const TraceDefinitions& definitions_;
    int rank_;
    std::map<OTF2_CommRef, const TraceGroup*> peers_;
    std::map<std::uint64_t, std::pair<Index*, Index>> pending_;  // each request's sum, and its part of that
};

/// No exception may pass through the library's C code.
template <class State, class Work>
OTF2_CallbackCode in_callback(void* state, Work work) {
    try {
        work(*static_cast<State*>(state));
        return OTF2_CALLBACK_SUCCESS;
    } catch (const std::exception& error) {
        if constexpr (std::same_as<State, TraceEvents>) static_cast<State*>(state)->failure = error.what();
        return OTF2_CALLBACK_INTERRUPT;
    }
}

// The callbacks end in `auto...`, since OTF2 3 added parameters to some.
void set_definition_callbacks(OTF2_GlobalDefReaderCallbacks* callbacks) {
    using Known = TraceDefinitions;
    OTF2_GlobalDefReaderCallbacks_SetLocationCallback(
        callbacks,
        [](void* state, OTF2_LocationRef self, auto, auto, std::uint64_t events, OTF2_LocationGroupRef process) {
            return in_callback<Known>(state, [&](Known& known) {
                known.process_of[self] = process;
                if (events == 0) known.silent.insert(self);
            });
        });
    OTF2_GlobalDefReaderCallbacks_SetGroupCallback(
        callbacks, [](void* state, OTF2_GroupRef self, auto, OTF2_GroupType type, OTF2_Paradigm paradigm,
                      OTF2_GroupFlag flags, std::uint32_t count, const std::uint64_t* members) {
            return in_callback<Known>(state, [&](Known& known) {
                if (paradigm != OTF2_PARADIGM_MPI) return;
                if (type == OTF2_GROUP_TYPE_COMM_LOCATIONS) known.location_of_rank.assign(members, members + count);
                const bool is_world = type == OTF2_GROUP_TYPE_COMM_LOCATIONS;
                known.groups[self] = {{members, members + count},
                                      type == OTF2_GROUP_TYPE_COMM_SELF,
                                      is_world || (flags & OTF2_GROUP_FLAG_GLOBAL_MEMBERS) != 0};
            });
        });
    OTF2_GlobalDefReaderCallbacks_SetCommCallback(
        callbacks, [](void* state, OTF2_CommRef self, auto, OTF2_GroupRef group, auto...) {
            return in_callback<Known>(state, [&](Known& known) { known.groups_of[self] = {group}; });
        });
#if OTF2_VERSION_MAJOR >= 3
    OTF2_GlobalDefReaderCallbacks_SetInterCommCallback(
        callbacks, [](void* state, OTF2_CommRef self, auto, OTF2_GroupRef one, OTF2_GroupRef other, auto...) {
            return in_callback<Known>(state, [&](Known& known) { known.groups_of[self] = {one, other}; });
        });
#endif
    OTF2_GlobalDefReaderCallbacks_SetRmaWinCallback(
        callbacks, [](void* state, OTF2_RmaWinRef self, auto, OTF2_CommRef communicator, auto...) {
            return in_callback<Known>(state, [&](Known& known) { known.communicator_of[self] = communicator; });
        });
}

void set_event_callbacks(OTF2_EvtReaderCallbacks* callbacks) {
    using Events = TraceEvents;
    const auto on_send = [](auto, auto, auto, void* state, auto, std::uint32_t receiver, OTF2_CommRef communicator,
                            auto, std::uint64_t size, auto... request) {
        return in_callback<Events>(state, [&](Events& events) {
            events.send(communicator, receiver, size, std::optional<std::uint64_t>{request...});
        });
    };
    OTF2_EvtReaderCallbacks_SetMpiSendCallback(callbacks, on_send);
    OTF2_EvtReaderCallbacks_SetMpiIsendCallback(callbacks, on_send);
    OTF2_EvtReaderCallbacks_SetMpiIsendCompleteCallback(
        callbacks, [](auto, auto, auto, void* state, auto, std::uint64_t request) {
            return in_callback<Events>(state, [&](Events& events) { events.end_request(request, false); });
        });
    OTF2_EvtReaderCallbacks_SetMpiRequestCancelledCallback(
        callbacks, [](auto, auto, auto, void* state, auto, std::uint64_t request) {
            return in_callback<Events>(state, [&](Events& events) { events.end_request(request, true); });
        });
    OTF2_EvtReaderCallbacks_SetRmaPutCallback(callbacks, [](auto, auto, auto, void* state, auto, OTF2_RmaWinRef window,
                                                            std::uint32_t peer, std::uint64_t size, auto) {
        return in_callback<Events>(state, [&](Events& events) { events.access(window, peer, size, false); });
    });
    OTF2_EvtReaderCallbacks_SetRmaGetCallback(callbacks, [](auto, auto, auto, void* state, auto, OTF2_RmaWinRef window,
                                                            std::uint32_t peer, std::uint64_t size, auto) {
        return in_callback<Events>(state, [&](Events& events) { events.access(window, peer, size, true); });
    });
    OTF2_EvtReaderCallbacks_SetRmaAtomicCallback(
        callbacks, [](auto, auto, auto, void* state, auto, OTF2_RmaWinRef window, std::uint32_t peer, auto,
                      std::uint64_t sent, std::uint64_t fetched, auto) {
            return in_callback<Events>(state, [&](Events& events) {
                events.access(window, peer, sent, false);
                if (fetched > 0) events.access(window, peer, fetched, true);
            });
        });
    const auto on_collective = [](auto, auto, auto, void* state, auto, auto, auto, auto, std::uint64_t sent, auto...) {
        return in_callback<Events>(state,
                                   [&](Events& events) { events.collective_bytes += static_cast<double>(sent); });
    };
    OTF2_EvtReaderCallbacks_SetMpiCollectiveEndCallback(callbacks, on_collective);
#if OTF2_VERSION_MAJOR >= 3
    OTF2_EvtReaderCallbacks_SetNonBlockingCollectiveCompleteCallback(callbacks, on_collective);
#endif
}

/// Keeps the library from printing its errors, on every rank, for as long as it lives.
class QuietLibrary {
public:
    QuietLibrary()
        : before_(OTF2_Error_RegisterCallback([](void*, const char*, std::uint64_t, const char*, OTF2_ErrorCode code,
                                                 const char*, va_list) { return code; },
                                              nullptr)) {}
    QuietLibrary(const QuietLibrary&) = delete;
    QuietLibrary& operator=(const QuietLibrary&) = delete;
    ~QuietLibrary() { OTF2_Error_RegisterCallback(before_, nullptr); }

private:
    OTF2_ErrorCallback before_;
};

/// Throws LocalErrors.
class TraceReader {
public:
    explicit TraceReader(const std::string& anchor)
        : anchor_(anchor), reader_(OTF2_Reader_Open(anchor.c_str()), &OTF2_Reader_Close) {
        require(reader_ != nullptr, "this is not the anchor file of an OTF2 trace that this libotf2 can open");
        check(OTF2_Reader_SetSerialCollectiveCallbacks(reader_.get()));
        OTF2_GlobalDefReader* const reader = OTF2_Reader_GetGlobalDefReader(reader_.get());
        require(reader != nullptr, "the trace's .def file is missing or damaged");
        const std::unique_ptr<OTF2_GlobalDefReaderCallbacks, decltype(&OTF2_GlobalDefReaderCallbacks_Delete)> callbacks(
            OTF2_GlobalDefReaderCallbacks_New(), &OTF2_GlobalDefReaderCallbacks_Delete);
        set_definition_callbacks(callbacks.get());
        check(OTF2_Reader_RegisterGlobalDefCallbacks(reader_.get(), reader, callbacks.get(), &definitions_));
        std::uint64_t count = 0;
        check(OTF2_Reader_ReadAllGlobalDefinitions(reader_.get(), reader, &count));
        require(ranks() > 0, "the trace has no MPI ranks");
    }

    Index ranks() const { return std::ssize(definitions_.location_of_rank); }

    /// Adds the traffic of the ranks from `first` up to `end`.
    void read_ranks(Index first, Index end, Recording& recording) {
        const std::map<OTF2_LocationRef, int> rank_of = locations_of(first, end);
        if (rank_of.empty()) return;
        for (const auto& entry : rank_of) check(OTF2_Reader_SelectLocation(reader_.get(), entry.first));
        const bool has_local_definitions = OTF2_Reader_OpenDefFiles(reader_.get()) == OTF2_SUCCESS;
        check(OTF2_Reader_OpenEvtFiles(reader_.get()));
        FlowList& sends = recording.of(TrafficKind::sends).emplace_back();
        FlowList& one_sided = recording.of(TrafficKind::one_sided).emplace_back();
        for (const auto& [location, rank] : rank_of) {
            TraceEvents events(definitions_, rank);
            if (has_local_definitions) read_local_definitions(location);
            read_events(location, events);
            recording.unseen_bytes += events.collective_bytes;
            const auto failure = failure_of([&] {
                for (const auto& [pair, bytes] : events.sent) sends.add({pair.first, pair.second, bytes});
                for (const auto& [pair, bytes] : events.one_sided) one_sided.add({pair.first, pair.second, bytes});
            });
            require(!failure, failure.value_or(""));
        }
    }

private:
    void require(bool condition, const std::string& otherwise) const {
        if (!condition) throw LocalError(anchor_ + ": " + otherwise);
    }

    void check(OTF2_ErrorCode code) const {
        require(code == OTF2_SUCCESS, std::string("the trace cannot be read: ") + OTF2_Error_GetDescription(code));
    }

    /// Any thread of a rank's process may send.
    std::map<OTF2_LocationRef, int> locations_of(Index first, Index end) const {
        std::map<OTF2_LocationGroupRef, int> rank_of_process;
        std::map<OTF2_LocationRef, int> rank_of;
        for (auto rank = static_cast<int>(first); rank < end; ++rank) {
            const auto process = definitions_.process_of.find(definitions_.location_of_rank[rank]);
            require(process != definitions_.process_of.end(), fmt::format("rank {} has no location", rank));
            rank_of_process[process->second] = rank;
        }
        for (const auto& [location, process] : definitions_.process_of) {
            if (rank_of_process.contains(process)) rank_of[location] = rank_of_process[process];
        }
        return rank_of;
    }

    /// They tell the library how to turn a location's own numbers for communicators into the trace's.
    void read_local_definitions(OTF2_LocationRef location) {
        OTF2_DefReader* const reader = OTF2_Reader_GetDefReader(reader_.get(), location);
        if (reader == nullptr) return;
        std::uint64_t count = 0;
        check(OTF2_Reader_ReadAllLocalDefinitions(reader_.get(), reader, &count));
        check(OTF2_Reader_CloseDefReader(reader_.get(), reader));
    }

    void read_events(OTF2_LocationRef location, TraceEvents& events) {
        OTF2_EvtReader* const reader = OTF2_Reader_GetEvtReader(reader_.get(), location);
        if (reader == nullptr && definitions_.silent.contains(location)) return;
        require(reader != nullptr, fmt::format("the events of location {} are missing or damaged", location));
        const std::unique_ptr<OTF2_EvtReaderCallbacks, decltype(&OTF2_EvtReaderCallbacks_Delete)> callbacks(
            OTF2_EvtReaderCallbacks_New(), &OTF2_EvtReaderCallbacks_Delete);
        set_event_callbacks(callbacks.get());
        check(OTF2_Reader_RegisterEvtCallbacks(reader_.get(), reader, callbacks.get(), &events));
        std::uint64_t count = 0;
        const OTF2_ErrorCode code = OTF2_Reader_ReadAllLocalEvents(reader_.get(), reader, &count);
        require(!events.failure, fmt::format("location {}: {}", location, events.failure.value_or("")));
        check(code);
        check(OTF2_Reader_CloseEvtReader(reader_.get(), reader));
    }

    QuietLibrary quiet_;
    std::string anchor_;
    std::unique_ptr<OTF2_Reader, decltype(&OTF2_Reader_Close)> reader_;
    TraceDefinitions definitions_;
};

/// The library opens them itself: NAME.otf2, NAME.def, and the folder NAME.
void note_files_of_trace(std::filesystem::path path) {
    InputLog::note(path);
    InputLog::note(path.replace_extension(".def"));
    std::error_code missing;
    for (const auto& entry : std::filesystem::directory_iterator(path.replace_extension(), missing))
        InputLog::note(entry.path());
}

}  // namespace

Recording read_otf2(const Communicator& comm, const std::string& anchor, const RankLimit& limit) {
    Recording recording{.has_collectives = false};
    const bool all_see_it = all_ranks_see(comm, anchor);
    agree(comm, [&] {
        if (!all_see_it && comm.rank() > 0) return;
        if (comm.rank() == 0) note_files_of_trace(anchor);
        TraceReader trace(anchor);
        limit.require(trace.ranks(), anchor);
        recording.ranks = static_cast<int>(trace.ranks());
        const auto [first, end] = part_to_read(comm, all_see_it ? comm.size() : 1, trace.ranks());
        trace.read_ranks(first, end, recording);
    });
    recording.unseen_bytes = comm.all_reduce<Plus>(recording.unseen_bytes);
    return recording;
}

}  // namespace semigrid::detail
