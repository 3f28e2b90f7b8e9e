#include <semigrid/primitives/streams/transposed_source.hpp>

#include <algorithm>

#include <semigrid/primitives/model/buffer.hpp>

namespace semigrid {

Shape TransposedSource::shape() const {
    const Shape given = original().shape();
    const Index mirrors = given.symmetry == Symmetry::general ? 0 : std::min(given.stored, Index{1} << 61);
    return {given.columns, given.rows, given.field, Symmetry::general, given.stored + mirrors};
}

void TransposedSource::stream(const EntrySink& sink) {
    const auto add = [&](std::span<const Entry> entries, int thread) {
        Buffer<Entry> swapped(entries);
        for (Entry& entry : swapped) std::swap(entry.row, entry.column);
        sink.add(swapped, thread);
    };
    stream_mirrored(original(), {add, sink.flush, sink.needs_values});
}

}  // namespace semigrid
