#pragma once

#include <semigrid/algorithms/visualization/tally.hpp>
#include <semigrid/primitives/streams/source_adaptor.hpp>

namespace semigrid {

/// The entries of one triangle of a source, with the diagonal. Mirror images count. It refers to the source.
class TriangleSource : public SourceAdaptor {
public:
    TriangleSource(EntrySource& source, Part part) : SourceAdaptor(source), part_(part) {}

    Shape shape() const override;
    void stream(const EntrySink& sink) override;

private:
    Part part_;
};

}  // namespace semigrid
