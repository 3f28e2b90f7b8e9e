#include <semigrid/primitives/streams/entry_stream.hpp>

#include <fmt/format.h>

#include <semigrid/primitives/model/buffer.hpp>

namespace semigrid {

void stream_mirrored(EntrySource& source, const EntrySink& sink) {
    const Symmetry symmetry = source.shape().symmetry;
    if (symmetry == Symmetry::general) return source.stream(sink);
    const auto add_both = [&](std::span<const Entry> entries, int thread) {
        sink.add(entries, thread);
        Buffer<Entry> images(entries.size());
        std::size_t count = 0;
        for (const Entry& entry : entries) {
            images[count] = mirror(entry, symmetry);
            count += entry.row != entry.column ? 1 : 0;
        }
        sink.add({images.data(), count}, thread);
    };
    source.stream({add_both, sink.flush, sink.needs_values});
}

void require_square(const EntrySource& source) {
    if (const Shape shape = source.shape(); shape.rows != shape.columns) {
        throw Error(fmt::format("{}: the matrix is {} x {}, and this needs a square one", source.name(), shape.rows,
                                shape.columns));
    }
}

}  // namespace semigrid
