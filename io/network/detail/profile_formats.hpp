// The files that record a job's traffic. Each reader gives the flows that this rank came upon, and is collective.
#pragma once

#include <optional>
#include <string>

#include <semigrid/io/network/profile.hpp>
#include <semigrid/io/tables/detail/table_reading.hpp>
#include <semigrid/io/text/detail/text_file.hpp>
#include <semigrid/primitives/model/buffer.hpp>
#include <semigrid/primitives/model/network/network.hpp>

namespace semigrid::detail {

/// How many ranks a profile may have.
class RankLimit {
public:
    explicit RankLimit(std::optional<Index> machine_ranks);

    bool allows(Index rank) const { return rank < ranks_; }

    /// Throws BadLine.
    int parse(std::string_view field) const;

    /// Throws an Error that names the file.
    void require(Index ranks, const std::string& file) const;

private:
    Index ranks_;
    std::string whose_;
};

/// Flows as they were read: in any order, and with repeats. Each thread needs its own.
struct alignas(64) FlowList {
    Buffer<Flow> flows;
    Index bytes = 0;
    int ranks = 0;

    /// Throws BadLine at a size that is negative, or takes the sum past the limit.
    void add(const Flow& flow);
};

using FlowLists = std::vector<FlowList>;

/// Sends each flow to the rank that has its source, and adds up the repeats. Throws if there is no flow at all.
Traffic share_out(const Communicator& comm, FlowLists lists, const std::string& file);

/// With each flow also the other way. Throws if the profile has that already, with other bytes.
Traffic mirrored(const Communicator& comm, const Traffic& share, const std::string& file);

/// Lines of `source destination bytes [hops]`.
FlowLists read_pairs(const TextFile& file, const Table& table, const Columns& columns, const RankLimit& limit);

/// A run's traffic by its kinds.
struct Recording {
    std::array<FlowLists, traffic_kind_names.size()> kinds{};
    int ranks = 0;
    bool has_collectives = true;  // a trace does not say who sent to whom in them
    double unseen_bytes = 0;      // of collectives that the messages lack; the same on all ranks

    FlowLists& of(TrafficKind kind) { return kinds.at(static_cast<std::size_t>(kind)); }

    /// Over all ranks. Collective.
    double bytes(const Communicator& comm, TrafficKind kind);
};

/// The asked kinds, or by default all the messages. Throws if those leave out or double over a tenth of the bytes.
Profile count_traffic(const Communicator& comm, Recording recording, std::vector<TrafficKind> asked,
                      const std::string& file);

/// Open MPI's NAME.RANK.prof files, each by itself or joined into one.
Recording read_monitoring_folder(const Communicator& comm, const std::string& path, const RankLimit& limit);
Recording read_joined_monitoring(const TextFile& file, const RankLimit& limit);

/// `anchor` is the trace's .otf2 file.
Recording read_otf2(const Communicator& comm, const std::string& anchor, const RankLimit& limit);

}  // namespace semigrid::detail
