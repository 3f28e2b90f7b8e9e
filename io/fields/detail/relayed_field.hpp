// A file that only rank 0 can see, as on a node's own disk. Rank 0 reads it for the others. All of it is collective.
#pragma once

#include <semigrid/io/fields/detail/formats.hpp>

namespace semigrid::insitu::detail {

/// Rank 0 gives the open file and gets it back. The others get its description, which cannot be read from.
std::unique_ptr<FieldFile> described_to_all(const Communicator& comm, std::unique_ptr<FieldFile> file);

/// Each rank gets the decoded values of its box. Rank 0 holds one other rank's at a time.
template <class T>
void read_through_rank_0(const Communicator& comm, const FieldFile& file, Index step, const Box& box,
                         Buffer<T>& values);

}  // namespace semigrid::insitu::detail
