// Editing a stream with values that other ranks hold: entries wait for the end of their round.
#pragma once

#include <functional>
#include <vector>

#include <semigrid/primitives/containers/dense_vector.hpp>
#include <semigrid/primitives/streams/entry_stream.hpp>

namespace semigrid {

/// A round's entries, by thread.
using Round = std::vector<Buffer<Entry>>;

/// A sink that calls `edit` on all ranks together and then passes the round on to `sink`, which it refers to.
EntrySink edited_in_rounds(const Communicator& comm, const EntrySink& sink, std::function<void(Round&)> edit);

/// entry.*result = table[entry.*index], for each entry. Collective.
void look_up(Round& round, Index Entry::*index, const DenseVector<Index>& table, Index Entry::*result);

}  // namespace semigrid
