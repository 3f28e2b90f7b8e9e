#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include <semigrid/io/matrices/detail/file_source.hpp>
#include <semigrid/io/matrices/detail/market/market_body.hpp>
#include <semigrid/io/matrices/detail/matrix_formats.hpp>
#include <semigrid/io/matrices/matrix_market.hpp>

namespace semigrid {
namespace {

using detail::LineScan;
using detail::MarketBody;

class MarketSource : public detail::FileSource {
public:
    MarketSource(detail::TextFile text, const detail::MarketHeader& header, Feedback callbacks)
        : FileSource(std::move(text), std::move(callbacks)), header_(header) {
        found = header_.shape;
        format_name = "Matrix Market";
        // A header may promise more than the file can hold, and no memory is to be set aside for that.
        const Index shortest_line = header_.is_array ? 2 : 4;
        found.stored = std::min(found.stored, (file.size() - header_.body.offset + 1) / shortest_line);
    }

private:
    void read(const EntrySink& sink) override {
        LineScan scan(file, header_.body);
        std::vector<Index> items(static_cast<std::size_t>(scan.lanes()));
        if (header_.is_array) items = count_items(scan);
        const std::vector<Index> before = header_.is_array ? check_count(scan, items) : items;

        std::vector<MarketBody> bodies;
        bodies.reserve(items.size());
        for (int lane = 0; lane < scan.lanes(); ++lane) bodies.emplace_back(header_, sink, lane, before[lane]);
        scan.run([&](int lane, std::string_view block, Index& lines) { bodies[lane].parse(block, lines); },
                 [&](double fraction) {
                     sink.flush();
                     feedback.progress(fraction);
                 });
        for (int lane = 0; lane < scan.lanes(); ++lane) items[lane] = bodies[lane].tally().items;
        check_short_lines(scan, bodies);
        check_count(scan, items);
        if (!std::exchange(warned_, true)) warn(scan, bodies);
    }

    /// Calls visit(lane, the line's number within the lane) for each line that holds an entry.
    template <class Visit>
    static void for_each_item(LineScan& scan, Visit visit) {
        scan.run([&](int lane, std::string_view block, Index& lines) {
            for (FieldSplitter fields; !block.empty(); ++lines) {
                const std::string_view line = detail::take_line(block);
                const bool plainly_one = !line.empty() && (line[0] == '-' || (line[0] >= '0' && line[0] <= '9'));
                if (plainly_one || !fields.split(line).empty()) visit(lane, lines);
            }
        });
    }

    static std::vector<Index> count_items(LineScan& scan) {
        std::vector<Index> items(static_cast<std::size_t>(scan.lanes()));
        for_each_item(scan, [&](int lane, Index) { ++items[lane]; });
        return items;
    }

    /// Throws unless the lanes hold as many items as the header says. Gives the number before each lane.
    std::vector<Index> check_count(LineScan& scan, const std::vector<Index>& items) const {
        const Index promised = header_.shape.stored;
        const Index mine = std::accumulate(items.begin(), items.end(), Index{0});
        const Index counted = communicator().all_reduce<Plus>(mine);
        std::vector<Index> before(items.size());
        std::exclusive_scan(items.begin(), items.end(), before.begin(), communicator().sum_before(mine));
        if (counted < promised) {
            throw Error(detail::at_line(
                file, scan.last_line(),
                fmt::format("the file ends after {} of the {} entries that line {} declares; is it cut off?", counted,
                            promised, header_.body.lines)));
        }
        if (counted > promised) {
            throw Error(detail::at_line(file, line_of_item(scan, before, promised),
                                        fmt::format("line {} declares {} entries, but they go on here, to {} in all",
                                                    header_.body.lines, promised, counted)));
        }
        return before;
    }

    /// Throws at the first, unless they follow the last entry and make one to three vectors, each perhaps after its
    /// length.
    void check_short_lines(const LineScan& scan, const std::vector<MarketBody>& bodies) const {
        const Communicator& comm = communicator();
        Index items = 0;
        Index short_lines = 0;
        for (const MarketBody& body : bodies) {
            items += body.tally().items;
            short_lines += body.tally().short_lines;
        }
        short_lines = comm.all_reduce<Plus>(short_lines);
        if (short_lines == 0) return;
        const auto are_vectors_of = [&](Index length) {
            return length > 0 && short_lines % length == 0 && short_lines / length <= 3;
        };
        const bool counts_fit = comm.all_reduce<Plus>(items) == header_.shape.stored &&
                                (are_vectors_of(found.rows) || are_vectors_of(found.rows + 1));
        Index before = comm.sum_before(items);
        agree(comm, [&] {
            for (int lane = 0; lane < scan.lanes(); before += bodies[lane++].tally().items) {
                const MarketBody::Tally& tally = bodies[lane].tally();
                if (tally.short_lines > 0 && (!counts_fit || before + tally.items_before_short < header_.shape.stored))
                    throw LocalError(
                        detail::at_line(file, scan.first_line(lane) + tally.first_short, tally.fault_of_short));
            }
        });
    }

    Index line_of_item(LineScan& scan, std::vector<Index> before, Index item) const {
        std::vector<Index> line_in_lane(before.size(), detail::no_line);
        for_each_item(scan, [&](int lane, Index line) {
            if (before[lane]++ == item) line_in_lane[lane] = line;
        });
        return scan.first_noted(line_in_lane, std::identity{}).value_or(0);
    }

    void warn(const LineScan& scan, const std::vector<MarketBody>& bodies) {
        const auto warn_at_first = [&](Index MarketBody::Tally::*line, std::string_view message) {
            const auto first = scan.first_noted(bodies, [&](const MarketBody& body) { return body.tally().*line; });
            if (first) feedback.warn(detail::at_line(file, *first, message));
            return first.has_value();
        };
        if (header_.has_commented_size)
            feedback.warn(
                detail::at_line(file, header_.body.lines,
                                "this comment is taken as the size line, which the count of the entries confirms"));
        if (header_.lacks_a_whole_banner) {
            feedback.warn(
                fmt::format("{}: the Matrix Market banner is missing or incomplete; reading the matrix as {} {}",
                            name(), name_of(found.field), name_of(found.symmetry)));
        }
        warn_at_first(&MarketBody::Tally::first_short, "passing over what follows the entries, as a right-hand side");
        if (warn_at_first(&MarketBody::Tally::first_real,
                          "the banner says integer, but this value is no 64-bit integer; reading the matrix as real")) {
            found.field = Field::real;
        }
        warn_at_first(&MarketBody::Tally::first_skew_diagonal,
                      "the banner says skew-symmetric, but the diagonal is not zero; it is kept as written");
    }

    detail::MarketHeader header_;
    bool warned_ = false;
};

}  // namespace

std::unique_ptr<EntrySource> detail::open_market(TextFile file, const MarketHeader& header, Feedback feedback) {
    return std::make_unique<MarketSource>(std::move(file), header, std::move(feedback));
}

std::unique_ptr<EntrySource> detail::open_market(TextFile file, Feedback feedback) {
    const MarketHeader header = read_market_header(file);
    return open_market(std::move(file), header, std::move(feedback));
}

std::unique_ptr<EntrySource> open_matrix_market(const Communicator& comm, const std::string& path, Feedback feedback) {
    return detail::open_market({comm, path}, std::move(feedback));
}

}  // namespace semigrid
