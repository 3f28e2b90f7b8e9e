#include <semigrid/io/matrices/detail/file_source.hpp>

#include <fmt/format.h>

#include <semigrid/io/matrices/matrix_market.hpp>
#include <semigrid/primitives/model/tuning.hpp>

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

void FileSource::warn_of_both_triangles(std::string_view header, bool has_lower, bool has_upper) const {
    if (found.symmetry == Symmetry::general || !communicator().all_reduce<Or>(has_lower) ||
        !communicator().all_reduce<Or>(has_upper))
        return;
    feedback.warn(
        fmt::format("{}: the {} says {}, and there are entries in both triangles; each is mirrored, so a pair that is "
                    "listed both ways counts twice",
                    name(), header, name_of(found.symmetry)));
}

}  // namespace semigrid::detail
