#include <semigrid/io/matrices/detail/file_source.hpp>

#include <atomic>
#include <cmath>

#include <fmt/format.h>

#include <semigrid/io/matrices/matrix_market.hpp>
#include <semigrid/primitives/model/tuning.hpp>
#include <semigrid/primitives/parallel/threads.hpp>
#include <semigrid/primitives/repeated_entries.hpp>
#include <semigrid/primitives/rounds.hpp>

namespace semigrid::detail {

void stream_in_batches(const EntrySource& source, const EntrySink& sink, const Feedback& feedback,
                       const std::function<Index(Buffer<Entry>&)>& next) {
    const Communicator& comm = source.communicator();
    std::optional<std::string> failure;
    Buffer<Entry> entries;
    Index done = 0;
    for (bool more = true; comm.all_reduce<Or>(more);) {
        if (more) {
            failure = failure_of([&] {
                for (const Index goal = done + tuning().text_round_bytes / 16; more && done <= goal; entries.clear()) {
                    const Index count = next(entries);
                    sink.add(entries, 0);
                    done += count;
                    more = count > 0;
                }
            });
            more &= !failure;
        }
        sink.flush();
        const auto all_done = static_cast<double>(comm.all_reduce<Plus>(done));
        feedback.progress(std::min(1.0, all_done / static_cast<double>(std::max<Index>(source.shape().stored, 1))));
    }
    if (const auto message = comm.first_message(failure)) throw Error(*message);
}

void FileSource::stream(const EntrySink& sink) {
    if (found.symmetry == Symmetry::general || !sink.needs_values) return read(sink);
    if (stream_main_triangle(sink)) stream_unmatched_entries(sink);
}

/// With the diagonal. Says whether there are other entries.
bool FileSource::stream_main_triangle(const EntrySink& sink) {
    std::atomic<bool> has_others = false;
    Round first_round(static_cast<std::size_t>(max_threads()));
    const auto add = [&](std::span<const Entry> entries, int thread) {
        const auto is_other = [&](const Entry& a) { return is_outside_main_triangle(a); };
        if (!is_lower_) return first_round[thread].append(entries);
        if (std::ranges::none_of(entries, is_other)) return sink.add(entries, thread);
        has_others = true;
        Buffer<Entry> kept(entries);
        sink.add({kept.begin(), std::remove_if(kept.begin(), kept.end(), is_other)}, thread);
    };
    const auto flush = [&] {
        if (!is_lower_) {
            Index lean = 0;
            for (const Buffer<Entry>& entries : first_round) {
                for (const Entry& a : entries) lean += Index{a.row > a.column} - Index{a.row < a.column};
            }
            is_lower_ = communicator().all_reduce<Plus>(lean) >= 0;
            agree(communicator(), [&] {
                for (int thread = 0; Buffer<Entry> & entries : first_round) add(std::exchange(entries, {}), thread++);
            });
        }
        sink.flush();
    };
    read({add, flush});
    return communicator().all_reduce<Or>(has_others.load());
}

/// Those outside the main triangle that have no mirror image in it.
void FileSource::stream_unmatched_entries(const EntrySink& sink) {
    using Position = Indexed<Index>;
    Position first_mismatch = Min::identity<Position>();
    const auto match = [&](std::span<const Entry> repeats, Buffer<Entry>& unmatched) {
        const auto lower_end = std::ranges::find_if(repeats, [](const Entry& a) { return a.row < a.column; });
        if (lower_end == repeats.begin() || lower_end == repeats.end()) {
            if (is_outside_main_triangle(repeats[0])) unmatched.append(repeats);
            return;
        }
        const Entry lower = sum_of({repeats.begin(), lower_end}, *this);
        const Entry upper = sum_of({lower_end, repeats.end()}, *this);
        const auto are_equal = [](double a, double b) { return a == b || (std::isnan(a) && std::isnan(b)); };
        if (!are_equal(lower.real, upper.real) || !are_equal(lower.imag, upper.imag) ||
            (found.field == Field::integer && lower.integer != upper.integer))
            first_mismatch = Min::add(first_mismatch, Position{lower.row, lower.column});
    };
    stream_merged(
        *this, [&](const EntrySink& holder) { read(holder); }, match, sink);
    const auto [row, column] = communicator().all_reduce<Min>(first_mismatch);
    if (row == Min::identity<Index>()) return;
    throw Error(
        fmt::format("{0}: the file says that the matrix is {1}, but it has both triangles, and they disagree at "
                    "row {2}, column {3} and row {3}, column {2}; keep one triangle, or declare it general",
                    name(), name_of(found.symmetry), row + 1, column + 1));
}

}  // namespace semigrid::detail
