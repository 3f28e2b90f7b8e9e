// A file that only rank 0 can see, as on a node's own disk. Rank 0 reads it for the others. All of it is collective.
#pragma once

#include <semigrid/io/fields/detail/formats.hpp>

namespace semigrid::insitu::detail {

/// The other ranks get rank 0's description of the file.
void describe_to_all(const Communicator& comm, FieldFile& file);

/// Each rank gets the decoded values of its box. Rank 0 holds one other rank's at a time.
template <class T>
void read_through_rank_0(const Communicator& comm, const FieldFile& file, Index step, const Box& box,
                         Buffer<T>& values);

}  // namespace semigrid::insitu::detail
