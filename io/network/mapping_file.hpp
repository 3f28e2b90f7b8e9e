// Mappings of ranks to nodes, in our plain form and as the launchers take them.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include <semigrid/io/output_file.hpp>
#include <semigrid/primitives/model/network/run.hpp>

namespace semigrid {

enum class MappingFormat : std::uint8_t { plain, cray, openmpi, slurm, bgq };

/// In the order of the enumeration.
inline constexpr std::array mapping_format_names{"plain", "cray", "openmpi", "slurm", "bgq"};

/// Writes any mapping that has the nodes, and the number of ranks on each, of the one that it was made with.
/// It refers to the topology. Only `write` communicates.
class MappingWriter {
public:
    /// For a job in `allocation`, which gives the nodes' names and the order in which a launcher fills them. Each rank
    /// is bound to `cores_per_rank` cores. Throws if the format needs what is not there, so make it before the search.
    MappingWriter(MappingFormat format, const Topology& topology, const Mapping& mapping, const Allocation& allocation,
                  int cores_per_rank);

    /// Throws if a launcher's format has no way to name a rank's node.
    std::string text(const Mapping& mapping) const;

    /// Writes that text. Collective; commit the file afterwards.
    void write(const Mapping& mapping, OutputFile& file) const;

    /// Shell commands that start `./program` with the file; for Open MPI, one for version 4 and one for 5.
    std::vector<std::string> launch_lines(const std::string& path) const;

    /// What the user should know before launching, if anything.
    const std::vector<std::string>& warnings() const { return warnings_; }

private:
    void require_nodes(const Mapping& mapping) const;
    void name_hosts();
    void choose_distribution(const std::vector<int>& ranks_on, const Allocation& allocation);
    std::string line(int rank, int node, int slot) const;
    std::string rank_order(const Mapping& mapping) const;

    MappingFormat format_;
    const Topology& topology_;
    Allocation used_;                    // the nodes that have ranks
    std::vector<int> position_of_node_;  // in used_, or -1
    int ranks_;
    int cores_per_rank_;
    int ranks_per_node_ = 0;
    std::string srun_layout_;  // the options that make srun deal the ranks as the mapping does
    std::vector<std::string> warnings_;
};

}  // namespace semigrid
