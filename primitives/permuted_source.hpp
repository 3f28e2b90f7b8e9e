#pragma once

#include <optional>

#include <semigrid/primitives/containers/dense_vector.hpp>
#include <semigrid/primitives/streams/watched_source.hpp>

namespace semigrid {

/// The stream of A(p, q), where p[k] is the old index of new row k. The permutations stay distributed, and must be on
/// the source's ranks. It refers to the source. The constructors are collective.
class PermutedSource : public SourceAdaptor {
public:
    /// A(p, p), which keeps A's symmetry.
    PermutedSource(EntrySource& source, const DenseVector<Index>& permutation);

    /// A(p, q), which is general. A null pointer leaves that side as it is.
    PermutedSource(EntrySource& source, const DenseVector<Index>* rows, const DenseVector<Index>* columns);

    Shape shape() const override;
    void stream(const EntrySink& sink) override;
    std::optional<bool> may_repeat() const override { return watched_.may_repeat(); }

private:
    using Places = std::shared_ptr<const DenseVector<Index>>;

    WatchedSource watched_{original()};
    Places new_row_;
    Places new_column_;
};

}  // namespace semigrid
