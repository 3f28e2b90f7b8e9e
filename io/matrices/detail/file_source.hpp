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

class FileSource : public EntrySource {
public:
    FileSource(TextFile file, Feedback feedback) : file(std::move(file)), feedback(std::move(feedback)) {}

    const Communicator& communicator() const override { return file.communicator(); }
    std::string name() const override { return file.name(); }
    Shape shape() const override { return found; }
    std::string format() const override { return format_name; }

    /// Under a symmetry, an entry that the file has in both triangles comes once. Throws if the two differ.
    void stream(const EntrySink& sink) final;

protected:
    /// Streams the entries as the file has them.
    virtual void read(const EntrySink& sink) = 0;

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

    TextFile file;
    Feedback feedback;
    Shape found;
    std::string format_name;

private:
    bool stream_main_triangle(const EntrySink& sink);
    void stream_unmatched_entries(const EntrySink& sink);
    bool is_outside_main_triangle(const Entry& a) const {
        return is_lower_ == true ? a.row < a.column : a.row > a.column;
    }

    std::optional<bool> is_lower_;  // whether the main triangle is: the one with most of the first entries
};

}  // namespace semigrid::detail
