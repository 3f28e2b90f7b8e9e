#pragma once

#include <semigrid/algorithms/visualization/tally.hpp>
#include <semigrid/primitives/streams/watched_source.hpp>

namespace semigrid {

/// The entries of one triangle of a source, with the diagonal. Mirror images count. It refers to the source.
class TriangleSource : public SourceAdaptor {
public:
    TriangleSource(EntrySource& source, Part part) : SourceAdaptor(source), part_(part) {}

    Shape shape() const override;
    void stream(const EntrySink& sink) override;
    std::optional<bool> may_repeat() const override { return watched_.may_repeat(); }

private:
    WatchedSource watched_{original()};
    Part part_;
};

}  // namespace semigrid
