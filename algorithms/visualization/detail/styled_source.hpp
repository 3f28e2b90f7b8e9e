#pragma once

#include <atomic>

#include <semigrid/algorithms/visualization/rasterize.hpp>
#include <semigrid/primitives/streams/source_adaptor.hpp>

namespace semigrid::detail {

/// The entries that a picture shows, mirrored. Each has its weight as `real` and its category as `integer`.
class StyledSource : public SourceAdaptor {
public:
    StyledSource(EntrySource& source, const RasterOptions& options) : SourceAdaptor(source), options_(options) {}

    Shape shape() const override {
        Shape shape = original().shape();
        shape.symmetry = Symmetry::general;
        return shape;
    }
    void stream(const EntrySink& sink) override;

    std::atomic<Index> entries_read = 0;  // on this rank

private:
    const RasterOptions& options_;
};

}  // namespace semigrid::detail
