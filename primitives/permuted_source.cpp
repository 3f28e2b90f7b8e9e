#include <semigrid/primitives/permuted_source.hpp>

#include <semigrid/primitives/indexing.hpp>

namespace semigrid {
namespace {

std::shared_ptr<const DenseVector<Index>> places_under(const DenseVector<Index>* permutation, Index size) {
    if (permutation == nullptr) return nullptr;
    return std::make_shared<const DenseVector<Index>>(invert(*permutation, Layout(permutation->layout().grid(), size)));
}

/// Looks one index of each waiting entry up in `places`. Collective.
void renumber(std::vector<Buffer<Entry>>& waiting, Index Entry::*index, const DenseVector<Index>* places) {
    if (places == nullptr) return;
    Buffer<Index> old;
    for (const Buffer<Entry>& entries : waiting) {
        for (const Entry& entry : entries) old.push_back(entry.*index);
    }
    const Buffer<Index> renumbered = gather(*places, old);
    const Index* next = renumbered.data();
    for (Buffer<Entry>& entries : waiting) {
        for (Entry& entry : entries) entry.*index = *next++;
    }
}

}  // namespace

PermutedSource::PermutedSource(EntrySource& source, const DenseVector<Index>& permutation) : source_(source) {
    require_square(source);
    new_row_ = new_column_ = places_under(&permutation, source.shape().rows);
}

PermutedSource::PermutedSource(EntrySource& source, const DenseVector<Index>* rows, const DenseVector<Index>* columns)
    : source_(source),
      new_row_(places_under(rows, source.shape().rows)),
      new_column_(places_under(columns, source.shape().columns)) {}

Shape PermutedSource::shape() const {
    Shape shape = source_.shape();
    if (new_row_ != new_column_ && std::exchange(shape.symmetry, Symmetry::general) != Symmetry::general)
        shape.stored *= 2;
    return shape;
}

void PermutedSource::stream(const EntrySink& sink) {
    std::vector<Buffer<Entry>> waiting(static_cast<std::size_t>(detail::max_threads()));
    const auto hold = [&](std::span<const Entry> entries, int thread) { waiting[thread].append(entries); };
    const auto pass_on = [&] {
        renumber(waiting, &Entry::row, new_row_.get());
        renumber(waiting, &Entry::column, new_column_.get());
        agree(communicator(), [&] {
            detail::parallel_parts(waiting.size(), static_cast<int>(waiting.size()),
                                   [&](int thread, std::size_t, std::size_t) {
                                       sink.add(waiting[thread], thread);
                                       waiting[thread].clear();
                                   });
        });
        sink.flush();
    };
    const EntrySink relay{hold, pass_on, sink.needs_values};
    new_row_ == new_column_ ? source_.stream(relay) : stream_mirrored(source_, relay);
}

}  // namespace semigrid
