#pragma once

#include <semigrid/algorithms/visualization/tally.hpp>

namespace semigrid {

/// The entries of one triangle of a source, with the diagonal. Mirror images count. It refers to the source.
class TriangleSource : public EntrySource {
public:
    TriangleSource(EntrySource& source, Part part) : source_(source), part_(part) {}

    const Communicator& communicator() const override { return source_.communicator(); }
    std::string name() const override { return source_.name(); }
    Shape shape() const override;
    void stream(const EntrySink& sink) override;

private:
    EntrySource& source_;
    Part part_;
};

}  // namespace semigrid
