#include <semigrid/primitives/repeated_entries.hpp>

#include <fmt/format.h>

#include <bit>
#include <cmath>

#include <semigrid/primitives/model/tuning.hpp>
#include <semigrid/primitives/parallel/exchange.hpp>
#include <semigrid/primitives/parallel/local_sort.hpp>
#include <semigrid/primitives/parallel/machine.hpp>
#include <semigrid/primitives/parallel/random.hpp>
#include <semigrid/primitives/rounds.hpp>
#include <semigrid/primitives/streams/watched_source.hpp>

namespace semigrid {
namespace {

/// Where an entry stands, or its mirror image if that is in the lower triangle.
struct PositionOf {
    bool is_mirrored;

    std::pair<Index, Index> operator()(const Entry& a) const {
        return is_mirrored && a.row < a.column ? std::pair(a.row, a.column) : std::pair(a.column, a.row);
    }
    std::uint64_t hash(const Entry& a) const { return mix((*this)(a).first, (*this)(a).second); }
};

void sort_repeats_together(Buffer<Entry>& entries, PositionOf position) {
    const auto key = [=](const Entry& a) {
        return std::tuple(position(a), a.row < a.column, std::bit_cast<Index>(a.real), std::bit_cast<Index>(a.imag));
    };
    sort_by_lead(
        entries, [=](const Entry& a) { return static_cast<std::uint64_t>(position(a).first); },
        [=](const Entry& a, const Entry& b) { return key(a) < key(b); });
}

void merge_in_rounds(const Communicator& comm, std::span<const Entry> sorted, PositionOf position,
                     const MergeRepeats& merge, const EntrySink& sink) {
    constexpr std::size_t entries_a_round = 1 << 17;
    while (comm.all_reduce<Or>(!sorted.empty())) {
        agree(comm, [&] {
            Buffer<Entry> merged;
            for (std::size_t done = 0, count = 0; !sorted.empty() && done < entries_a_round; done += count) {
                for (count = 1; count < sorted.size() && position(sorted[count]) == position(sorted[0]);) ++count;
                merge(sorted.first(count), merged);
                sorted = sorted.subspan(count);
            }
            sink.add(merged, 0);
        });
        sink.flush();
    }
}

/// Breaks off once a position may have come twice.
class HopefulSource : public WatchedSource {
public:
    using WatchedSource::WatchedSource;

    void stream(const EntrySink& sink) override {
        const auto flush = [&] {
            give_up_at_a_repeat();
            sink.flush();
        };
        WatchedSource::stream({sink.add, flush, sink.needs_values});
        give_up_at_a_repeat();
    }

    bool has_given_up = false;

private:
    void give_up_at_a_repeat() {
        has_given_up = may_repeat() == true;
        if (has_given_up) throw Error(name() + ": a position may come twice");
    }
};

class SummedSource : public SourceAdaptor {
public:
    explicit SummedSource(EntrySource& source) : SourceAdaptor(source) {}

    Shape shape() const override { return original().shape(); }
    std::optional<bool> may_repeat() const override { return false; }

    void stream(const EntrySink& sink) override {
        const auto sum = [&](std::span<const Entry> repeats, Buffer<Entry>& merged) {
            merged.push_back(repeats.size() == 1 || !sink.needs_values ? repeats[0] : sum_of(repeats, *this));
        };
        stream_merged(
            *this, [&](const EntrySink& holder) { original().stream(holder); }, sum, sink);
    }
};

}  // namespace

void stream_merged(const EntrySource& source, const std::function<void(const EntrySink&)>& read,
                   const MergeRepeats& merge, const EntrySink& sink) {
    constexpr double copies = 3;  // as held, as received and while sorted
    const Communicator& comm = source.communicator();
    const PositionOf position{source.shape().symmetry != Symmetry::general};
    const double bytes = copies * sizeof(Entry) * static_cast<double>(source.shape().stored) / comm.size();
    const double room = std::min(memory_of_each_rank(comm) / 3, tuning().held_repeats_bytes);
    const auto parts = static_cast<std::uint64_t>(bytes / room) + 1;
    for (std::uint64_t part = 0; part < parts; ++part) {
        Round waiting(static_cast<std::size_t>(max_threads()));
        Buffer<Entry> held;
        const auto hold = [&](std::span<const Entry> entries, int thread) {
            for (const Entry& a : entries) {
                if (parts == 1 || (position.hash(a) >> 32) % parts == part) waiting[thread].push_back(a);
            }
        };
        const auto send_to_owners = [&] {
            Buffer<Entry> round = std::exchange(waiting[0], {});
            for (Buffer<Entry>& entries : waiting) round.append(std::exchange(entries, {}));
            const auto owner_of = [&](const Entry& a) { return static_cast<int>(position.hash(a) % comm.size()); };
            if (comm.size() > 1) round = deliver(comm, std::move(round), owner_of);
            agree(comm, [&] { held.append(round); });
        };
        read({hold, send_to_owners, sink.needs_values});
        agree(comm, [&] { sort_repeats_together(held, position); });
        merge_in_rounds(comm, held, position, merge, sink);
    }
}

Entry sum_of(std::span<const Entry> repeats, const EntrySource& source) {
    const Shape shape = source.shape();
    Entry sum{0, 0, 0, 0, 0};
    for (Entry a : repeats) {
        if (shape.symmetry != Symmetry::general && a.row < a.column) a = mirror(a, shape.symmetry);
        if (__builtin_add_overflow(a.integer, sum.integer, &a.integer) && shape.field == Field::integer) {
            throw LocalError(
                fmt::format("{}: the duplicates at row {}, column {} add up to more than a 64-bit integer holds",
                            source.name(), a.row + 1, a.column + 1));
        }
        sum = {a.row, a.column, sum.real + a.real, sum.imag + a.imag, a.integer};
    }
    return sum;
}

void with_repeats_summed(EntrySource& source, const std::function<void(EntrySource&)>& work) {
    HopefulSource hopeful(source);
    try {
        return work(hopeful);
    } catch (const Error&) {
        if (!hopeful.has_given_up) throw;
    }
    SummedSource summed(source);
    work(summed);
}

}  // namespace semigrid
