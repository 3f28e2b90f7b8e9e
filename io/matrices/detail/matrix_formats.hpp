// The readers of matrix files, among which open_matrix chooses. Opening one is collective.
#pragma once

#include <memory>

#include <semigrid/io/feedback.hpp>
#include <semigrid/io/matrices/detail/preamble.hpp>
#include <semigrid/io/matrices/detail/table_summary.hpp>
#include <semigrid/primitives/streams/entry_stream.hpp>

namespace semigrid::detail {

std::unique_ptr<EntrySource> open_market(TextFile file, Feedback feedback);

/// Whether a line is like the third of a Harwell-Boeing or Rutherford-Boeing file, and the next like the fourth.
bool starts_boeing_header(std::string_view line, std::string_view next);

/// `type_line` is the number of that third line.
std::unique_ptr<EntrySource> open_boeing(TextFile file, Index type_line, Feedback feedback);

std::unique_ptr<EntrySource> open_edge_list(TextFile file, const NumberTable& table, const TableSummary& summary,
                                            Feedback feedback);

/// Whether the first line is a METIS header whose counts are those of the rest.
bool adds_up_as_metis(const TableSummary& summary);

std::unique_ptr<EntrySource> open_metis(TextFile file, const TableSummary& summary, Feedback feedback);

/// What the sources that read a file share.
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

    TextFile file;
    Feedback feedback;
    Shape found;
    std::string format_name;
};

}  // namespace semigrid::detail
