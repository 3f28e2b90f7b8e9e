// Bringing together the entries that a stream has for one position. All but `sum_of` is collective.
#pragma once

#include <semigrid/primitives/model/buffer.hpp>
#include <semigrid/primitives/streams/entry_stream.hpp>

namespace semigrid {

/// Appends what is to be streamed for the entries of one position. Under a symmetry those include its mirror image's,
/// with the lower triangle's first. Their order is the same on any ranks and threads. It may throw.
using MergeRepeats = std::function<void(std::span<const Entry> repeats, Buffer<Entry>& merged)>;

/// Streams what `merge` makes of what `read` streams, which has the shape and the ranks of `source`. It holds the
/// entries, and where they would take much of the memory, it reads them several times and holds a part each time.
void stream_merged(const EntrySource& source, const std::function<void(const EntrySink&)>& read,
                   const MergeRepeats& merge, const EntrySink& sink);

/// As one entry of the lower triangle, unless the matrix is general. Throws a LocalError if integers overflow.
Entry sum_of(std::span<const Entry> repeats, const EntrySource& source);

/// Calls `work` with a source that has each position once, with its repeats summed. That is first the given stream, as
/// it comes. If that turns out not to ascend, `work` is broken off by an exception, and is called a second time.
void with_repeats_summed(EntrySource& source, const std::function<void(EntrySource&)>& work);

}  // namespace semigrid
