#include <semigrid/algorithms/visualization/triangle_source.hpp>

namespace semigrid {

Shape TriangleSource::shape() const {
    Shape shape = original().shape();
    if (part_ != Part::whole) shape.symmetry = Symmetry::general;
    return shape;
}

void TriangleSource::stream(const EntrySink& sink) {
    if (part_ == Part::whole) return watched_.stream(sink);
    EntrySink filtered = sink;
    filtered.add = [&](std::span<const Entry> entries, int thread) {
        Buffer<Entry> kept;
        kept.reserve(entries.size());
        for (const Entry& a : entries) {
            if (part_ == Part::lower ? a.row >= a.column : a.row <= a.column) kept.push_back(a);
        }
        sink.add(kept, thread);
    };
    stream_mirrored(watched_, filtered);
}

}  // namespace semigrid
