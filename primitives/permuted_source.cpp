#include <semigrid/primitives/permuted_source.hpp>

#include <semigrid/primitives/indexing.hpp>
#include <semigrid/primitives/rounds.hpp>

namespace semigrid {
namespace {

std::shared_ptr<const DenseVector<Index>> places_under(const DenseVector<Index>* permutation, Index size) {
    if (permutation == nullptr) return nullptr;
    return std::make_shared<const DenseVector<Index>>(invert(*permutation, Layout(permutation->layout().grid(), size)));
}

}  // namespace

PermutedSource::PermutedSource(EntrySource& source, const DenseVector<Index>& permutation) : SourceAdaptor(source) {
    require_square(source);
    new_row_ = new_column_ = places_under(&permutation, source.shape().rows);
}

PermutedSource::PermutedSource(EntrySource& source, const DenseVector<Index>* rows, const DenseVector<Index>* columns)
    : SourceAdaptor(source),
      new_row_(places_under(rows, source.shape().rows)),
      new_column_(places_under(columns, source.shape().columns)) {}

Shape PermutedSource::shape() const {
    Shape shape = original().shape();
    if (new_row_ != new_column_ && std::exchange(shape.symmetry, Symmetry::general) != Symmetry::general)
        shape.stored *= 2;
    return shape;
}

void PermutedSource::stream(const EntrySink& sink) {
    const EntrySink renumbering = edited_in_rounds(communicator(), sink, [&](Round& round) {
        if (new_row_) look_up(round, &Entry::row, *new_row_, &Entry::row);
        if (new_column_) look_up(round, &Entry::column, *new_column_, &Entry::column);
    });
    new_row_ == new_column_ ? watched_.stream(renumbering) : stream_mirrored(watched_, renumbering);
}

}  // namespace semigrid
