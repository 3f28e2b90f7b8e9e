// A line for each row of the matrix, with every value spelt out. There may be a heading, and a label before each row.
#include <fmt/format.h>

#include <set>

#include <semigrid/io/matrices/detail/file_source.hpp>
#include <semigrid/io/matrices/detail/matrix_formats.hpp>
#include <semigrid/io/matrices/detail/number_line.hpp>
#include <semigrid/io/text/detail/cells.hpp>

namespace semigrid::detail {
namespace {

/// As pandas writes the columns of a table that has no names for them.
bool numbers_the_columns(const TableRow& row) {
    for (Index k = 0; k < row.width(); ++k) {
        if (row.cells[k] != std::to_string(k)) return false;
    }
    return row.width() > 1;
}

/// A row of values with a damaged first cell seldom has.
bool has_distinct_cells(const TableRow& row) {
    return std::set(row.cells.begin(), row.cells.end()).size() == row.cells.size();
}

/// The row whose cells are the labels of the rows below it, after perhaps one more for the corner.
std::optional<std::size_t> row_of_labels(const TableHead& head) {
    for (std::size_t top = 0; top <= most_titles && top + 2 < head.rows.size(); ++top) {
        const TableRow& heading = head.rows[top];
        const auto below = std::span(head.rows).subspan(top + 1);
        if (heading.has_only_numbers) break;
        for (const Index corner : {1, 0}) {
            bool fits = true;
            for (Index k = 0; k < std::ssize(below) && fits; ++k)
                fits = below[k].cell(0) == heading.cell(corner + k) && is_number(below[k].cell(1));
            if (fits && below.front().width() > std::ssize(below) && has_distinct_cells(heading)) return top;
        }
    }
    return std::nullopt;
}

class DenseTable : public FileSource {
public:
    DenseTable(TextFile text, const TableHead& head, Feedback callbacks)
        : FileSource(std::move(text), std::move(callbacks)), separator_(head.separator) {
        const TableRow& first = first_row(head);
        start_ = start_of_line(file, first.line);
        measure();
        if (!has_labels_ && numbers_the_columns(first) && found.rows == found.columns + 1) {
            feedback.warn(at_line(file, first.line, "this is taken as a heading that numbers the columns"));
            start_ = start_of_line(file, first.line + 1);
            --found.rows;
            found.stored -= found.columns - 1;
        }
        format_name = has_labels_ ? "dense table, with labels" : "dense table";
    }

    void stream(const EntrySink& sink) override {
        LineScan scan(file, start_, longest_graph_line);
        std::vector<Lane> lanes(scan.lanes(), Lane{CellSplitter(separator_)});
        scan_lines(scan, [&](int lane, std::string_view line, Index) {
            lanes[lane].row += int{holds_a_row(lanes[lane], line)};
        });
        Index mine = 0;
        for (Lane& lane : lanes) mine += std::exchange(lane.row, mine);
        const Index before = communicator().sum_before(mine);
        stream_lines(scan, sink, [&](int number, std::string_view line, Buffer<Entry>& entries) {
            const std::vector<Number>& values = read(lanes[number], line);
            if (values.empty()) return;
            const Index row = before + lanes[number].row++;
            if (row >= found.rows) throw BadLine("the file changed while it was read");
            for (Index column = 0; column < found.columns; ++column) {
                if (values[column].value != 0) entries.push_back({row, column, values[column].value});
            }
        });
    }

private:
    struct alignas(64) Lane {
        CellSplitter cells;
        NumberLine numbers{};
        std::vector<Number> values{};
        Index row = 0;
        Index nonzeros = 0;
    };

    const TableRow& first_row(const TableHead& head) {
        if (const auto heading = row_of_labels(head)) {
            has_labels_ = true;
            return head.rows[*heading + 1];
        }
        const auto has_values = [](const TableRow& row) {
            return row.has_only_numbers || (!row.cell(0).empty() && row.width() > 1 &&
                                            std::all_of(row.cells.begin() + 1, row.cells.end(), is_number));
        };
        const auto labelled = std::ranges::find_if(head.rows, has_values);
        const auto plain = std::ranges::find(head.rows, true, &TableRow::has_only_numbers);
        const auto first = plain != head.rows.end() ? plain : labelled;
        if (first == head.rows.end() || first - head.rows.begin() > most_titles)
            throw Error(name() + ": as a dense table this needs lines of numbers");
        const bool has_empty_corner = first != head.rows.begin() && first[-1].cell(0).empty();
        has_labels_ = !first->has_only_numbers || has_empty_corner;
        const auto doubtful = has_empty_corner && !has_distinct_cells(first[-1]) ? first - 1 : labelled;
        if (doubtful != first && doubtful->width() == first->width())
            throw Error(at_line(file, doubtful->line, "this may be a title, or a row whose first value is no number"));
        return *first;
    }

    bool holds_a_row(Lane& lane, std::string_view line) const {
        return (!line.empty() && line[0] >= '0' && line[0] <= '9') || !read(lane, line).empty();
    }

    const std::vector<Number>& read(Lane& lane, std::string_view line) const {
        if (has_labels_) {
            std::span<const std::string_view> cells = lane.cells.split(line);
            while (!cells.empty() && cells.back().empty()) cells = cells.first(cells.size() - 1);
            if (cells.size() == 1) throw BadLine("this row has a label, and no values");
            lane.values.clear();
            for (std::size_t k = 1; k < cells.size(); ++k) lane.values.push_back(parse_number(cells[k], "the value"));
        }
        const std::vector<Number>& values = has_labels_ ? lane.values : lane.numbers.read(line);
        if (!values.empty() && found.columns > 0 && std::ssize(values) != found.columns) {
            throw BadLine(fmt::format("as a dense table this needs {} values on each line, like the first, but has {}",
                                      found.columns, values.size()));
        }
        return values;
    }

    void measure() {
        const Communicator& comm = communicator();
        Lane first{CellSplitter(separator_)};
        Index columns = 0;
        agree(comm, [&] {
            const auto take = [&](std::string_view line) { return (columns = std::ssize(read(first, line))) == 0; };
            if (comm.rank() == 0) read_lines(file, take, start_, longest_graph_line);
        });
        found.columns = comm.broadcast(columns);
        LineScan scan(file, start_, longest_graph_line);
        std::vector<Lane> lanes(scan.lanes(), first);
        scan_lines(scan, [&](int number, std::string_view line, Index) {
            Lane& lane = lanes[number];
            const std::vector<Number>& values = read(lane, line);
            lane.row += int{!values.empty()};
            lane.nonzeros += std::ranges::count_if(values, [](const Number& value) { return value.value != 0; });
        });
        for (const Lane& lane : lanes) {
            found.rows += lane.row;
            found.stored += lane.nonzeros;
        }
        found.rows = comm.all_reduce<Plus>(found.rows);
        found.stored = comm.all_reduce<Plus>(found.stored);
    }

    char separator_;
    bool has_labels_ = false;
    LineMark start_;
};

}  // namespace

bool has_matching_labels(const TableHead& head) { return row_of_labels(head).has_value(); }

bool starts_with_column_numbers(const TableHead& head) {
    return !head.rows.empty() && numbers_the_columns(head.rows.front());
}

std::unique_ptr<EntrySource> open_dense_table(TextFile file, const TableHead& head, Feedback feedback) {
    return std::make_unique<DenseTable>(std::move(file), head, std::move(feedback));
}

}  // namespace semigrid::detail
