#pragma once

#include <semigrid/primitives/streams/source_adaptor.hpp>

namespace semigrid {

/// The same stream, which knows whether it `may_repeat`: it does not if it ascends strictly, by rows or by columns, and
/// keeps to one triangle where it is mirrored. An adaptor that spoils the order watches its source through this.
class WatchedSource : public SourceAdaptor {
public:
    explicit WatchedSource(EntrySource& source) : SourceAdaptor(source) {}

    Shape shape() const override { return original().shape(); }
    void stream(const EntrySink& sink) override;
    std::optional<bool> may_repeat() const override { return original().may_repeat().value_or(may_repeat_); }

private:
    bool may_repeat_ = false;
};

}  // namespace semigrid
