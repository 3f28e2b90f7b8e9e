// What the ranks' file systems have in common. All of it is collective.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <utility>

#include <semigrid/primitives/parallel/communicator.hpp>
#include <semigrid/primitives/parallel/threads.hpp>

namespace semigrid::detail {

/// Whether `path` is, on every rank, the very file or folder that it is on rank 0. A namesake on a node's own disk is
/// not. True if rank 0 has none, so that its error is the one reported.
bool all_ranks_see(const Communicator& comm, const std::string& path);

enum class Writers : std::uint8_t { by_file_system, all, one };

/// What rank 0's SEMIGRID_WRITERS says. Throws if it is neither "all" nor "one".
Writers writers_asked_for(const Communicator& comm);

/// Whether all ranks may write adjoining ranges of this file at once. It must exist on rank 0, under a name that no
/// other node would choose.
bool all_ranks_may_write(const Communicator& comm, const std::string& path, Writers writers);

/// The first, and one past the last, of `count` things that this rank reads, if the first `readers` ranks share them.
/// No communication.
inline std::pair<Index, Index> part_to_read(const Communicator& comm, int readers, Index count) {
    return {part_begin(count, std::min(comm.rank(), readers), readers),
            part_begin(count, std::min(comm.rank() + 1, readers), readers)};
}

}  // namespace semigrid::detail
