// What the sources that read a file share.
#pragma once

#include <semigrid/io/feedback.hpp>
#include <semigrid/io/text/detail/lines.hpp>
#include <semigrid/primitives/streams/entry_stream.hpp>

namespace semigrid::detail {

/// Streams what next(entries) appends, on one thread of each rank. It returns about how many entries it has gone
/// through, and 0 at the end. The lowest rank's failure is thrown. Collective.
void stream_in_batches(const EntrySource& source, const EntrySink& sink, const Feedback& feedback,
                       const std::function<Index(Buffer<Entry>&)>& next);

/// Calls visit(lane, line, its number within the lane) for each line. Collective.
template <class Visit>
void scan_lines(LineScan& scan, Visit visit) {
    scan.run([&](int lane, std::string_view block, Index& lines) {
        for (; !block.empty(); ++lines) visit(lane, take_line(block), lines);
    });
}

class FileSource : public EntrySource {
public:
    FileSource(TextFile file, Feedback feedback) : file(std::move(file)), feedback(std::move(feedback)) {}

    const Communicator& communicator() const override { return file.communicator(); }
    std::string name() const override { return file.name(); }
    Shape shape() const override { return found; }
    std::string format() const override { return format_name; }

protected:
    /// Calls parse(lane, line, entries) for each line, and passes what it appends to the sink.
    template <class Parse>
    void stream_lines(LineScan& scan, const EntrySink& sink, Parse parse) {
        scan.run(
            [&](int lane, std::string_view block, Index& lines) {
                Buffer<Entry> entries;
                for (; !block.empty(); ++lines) {
                    parse(lane, take_line(block), entries);
                    if (entries.size() < 512 && !block.empty()) continue;
                    sink.add(entries, lane);
                    entries.clear();
                }
            },
            [&](double fraction) {
                sink.flush();
                feedback.progress(fraction);
            });
    }

    /// `header` is the part of the file that declared the symmetry. The flags are this rank's. Collective.
    void warn_of_both_triangles(std::string_view header, bool has_lower, bool has_upper) const;

    TextFile file;
    Feedback feedback;
    Shape found;
    std::string format_name;
};

}  // namespace semigrid::detail
