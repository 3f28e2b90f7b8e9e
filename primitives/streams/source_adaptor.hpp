#pragma once

#include <semigrid/primitives/streams/entry_stream.hpp>

namespace semigrid {

/// The base of a source that is made from another's entries. It refers to that one, and has its ranks and its name.
class SourceAdaptor : public EntrySource {
public:
    const Communicator& communicator() const override { return original_.communicator(); }
    std::string name() const override { return original_.name(); }

protected:
    explicit SourceAdaptor(EntrySource& original) : original_(original) {}

    EntrySource& original() const { return original_; }

private:
    EntrySource& original_;
};

}  // namespace semigrid
