#pragma once

#include <semigrid/primitives/streams/source_adaptor.hpp>

namespace semigrid {

/// Aᵀ as a general matrix, with its mirror images spelt out. Sorting it by column sorts A by row. It refers to the
/// source.
class TransposedSource : public SourceAdaptor {
public:
    explicit TransposedSource(EntrySource& source) : SourceAdaptor(source) {}

    Shape shape() const override;
    void stream(const EntrySink& sink) override;
};

}  // namespace semigrid
