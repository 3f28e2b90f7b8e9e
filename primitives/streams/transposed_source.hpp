#pragma once

#include <semigrid/primitives/streams/entry_stream.hpp>

namespace semigrid {

/// Aᵀ as a general matrix, with its mirror images spelt out. Sorting it by column sorts A by row. It refers to the
/// source.
class TransposedSource : public EntrySource {
public:
    explicit TransposedSource(EntrySource& source) : source_(source) {}

    const Communicator& communicator() const override { return source_.communicator(); }
    std::string name() const override { return source_.name(); }
    Shape shape() const override;
    void stream(const EntrySink& sink) override;

private:
    EntrySource& source_;
};

}  // namespace semigrid
