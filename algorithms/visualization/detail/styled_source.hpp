#pragma once

#include <semigrid/algorithms/visualization/rasterize.hpp>

namespace semigrid::detail {

/// The entries that a picture shows, mirrored. Each has its weight as `real` and its category as `integer`.
class StyledSource : public EntrySource {
public:
    StyledSource(EntrySource& source, const RasterOptions& options) : source_(source), options_(options) {}

    const Communicator& communicator() const override { return source_.communicator(); }
    std::string name() const override { return source_.name(); }
    Shape shape() const override {
        Shape shape = source_.shape();
        shape.symmetry = Symmetry::general;
        return shape;
    }
    void stream(const EntrySink& sink) override;

private:
    EntrySource& source_;
    const RasterOptions& options_;
};

}  // namespace semigrid::detail
