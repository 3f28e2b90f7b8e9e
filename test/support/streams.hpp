#pragma once

#include <complex>
#include <mutex>

#include <semigrid/test/support/helpers.hpp>

namespace semigrid::test {

using EntryMap = std::map<std::pair<Index, Index>, std::complex<double>>;

/// Entries that all ranks know, of which each streams its share.
class ListSource : public EntrySource {
public:
    ListSource(const Shape& shape, const std::vector<Entry>& entries) : shape_(shape), mine_(share_of(entries)) {}
    const Communicator& communicator() const override { return world(); }
    std::string name() const override { return "the list"; }
    Shape shape() const override { return shape_; }
    void stream(const EntrySink& sink) override {
        sink.add(mine_, 0);
        sink.flush();
    }

private:
    Shape shape_;
    std::vector<Entry> mine_;
};

/// The whole matrix on every rank, mirrored, with duplicates summed.
inline EntryMap whole(EntrySource& source) {
    std::mutex mutex;
    std::vector<Entry> mine;
    stream_mirrored(source, {[&](std::span<const Entry> entries, int) {
                        const std::lock_guard lock(mutex);
                        mine.insert(mine.end(), entries.begin(), entries.end());
                    }});
    EntryMap matrix;
    for (const Entry& entry : from_all_ranks(mine))
        matrix[{entry.row, entry.column}] += std::complex(entry.real, entry.imag);
    return matrix;
}

}  // namespace semigrid::test
