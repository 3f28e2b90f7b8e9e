#include <semigrid/primitives/streams/watched_source.hpp>

#include <algorithm>
#include <array>

#include <semigrid/primitives/parallel/shares.hpp>
#include <semigrid/primitives/parallel/threads.hpp>

namespace semigrid {
namespace {

/// What a stream has been seen to do. A monoid.
struct Disorder {
    bool by_rows = false;
    bool by_columns = false;
    bool has_lower = false;
    bool has_upper = false;

    static Disorder add(Disorder a, Disorder b) {
        return {a.by_rows || b.by_rows, a.by_columns || b.by_columns, a.has_lower || b.has_lower,
                a.has_upper || b.has_upper};
    }
};

/// The first and the last position that one thread has streamed between two flushes.
struct StreamedRun {
    using Position = std::array<Index, 2>;
    Position first{-1, -1};
    Position last{-1, -1};
};

struct alignas(64) WatchedLane {
    StreamedRun run;
    Disorder seen;

    void note(std::span<const Entry> entries) {
        if (entries.empty()) return;
        if (run.first[0] < 0) run.first = {entries[0].row, entries[0].column};
        Disorder found = seen;
        auto [row, column] = run.last;
        for (const Entry& a : entries) {
            found.by_rows |= (a.row < row) | ((a.row == row) & (a.column <= column));
            found.by_columns |= (a.column < column) | ((a.column == column) & (a.row <= row));
            found.has_lower |= a.row > a.column;
            found.has_upper |= a.row < a.column;
            row = a.row;
            column = a.column;
        }
        seen = found;
        run.last = {row, column};
    }
};

/// In the order in which the index `major` counts first.
bool any_overlap(std::vector<StreamedRun>& runs, int major) {
    const auto key = [major](const StreamedRun::Position& at) { return std::pair(at[major], at[1 - major]); };
    std::ranges::sort(runs, {}, [&](const StreamedRun& run) { return key(run.first); });
    const auto overlap = [&](const StreamedRun& a, const StreamedRun& b) { return key(b.first) <= key(a.last); };
    return std::ranges::adjacent_find(runs, overlap) != runs.end();
}

}  // namespace

void WatchedSource::stream(const EntrySink& sink) {
    if (original().may_repeat()) return original().stream(sink);
    const bool is_mirrored = shape().symmetry != Symmetry::general;
    std::vector<WatchedLane> lanes(static_cast<std::size_t>(max_threads()));
    std::vector<StreamedRun> runs;
    Disorder seen;
    may_repeat_ = false;
    const auto add = [&](std::span<const Entry> entries, int thread) {
        if (!may_repeat_) lanes[thread].note(entries);
        sink.add(entries, thread);
    };
    const auto end_round = [&] {
        if (may_repeat_) return;
        for (WatchedLane& lane : lanes) {
            seen = Disorder::add(seen, lane.seen);
            if (lane.run.first[0] >= 0) runs.push_back(std::exchange(lane.run, {}));
        }
        seen = communicator().all_reduce<Disorder>(seen);
        may_repeat_ = (seen.by_rows && seen.by_columns) || (is_mirrored && seen.has_lower && seen.has_upper);
    };
    const auto flush = [&] {
        end_round();
        sink.flush();
    };
    original().stream({add, flush, sink.needs_values});
    end_round();
    if (may_repeat_) return;
    runs = join_shares(communicator(), std::move(runs));
    may_repeat_ = (seen.by_rows || any_overlap(runs, 0)) && (seen.by_columns || any_overlap(runs, 1));
}

}  // namespace semigrid
