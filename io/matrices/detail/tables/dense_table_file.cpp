// A line for each row of the matrix, with every value spelt out. There may be a heading, and a label before each row.
#include <fmt/format.h>

#include <semigrid/io/matrices/detail/file_source.hpp>
#include <semigrid/io/matrices/detail/matrix_formats.hpp>
#include <semigrid/io/tables/detail/table_reading.hpp>
#include <semigrid/io/text/detail/cells.hpp>
#include <semigrid/io/text/detail/number_line.hpp>

namespace semigrid::detail {
namespace {

class DenseTable : public FileSource {
public:
    DenseTable(TextFile text, const TableHead& head, Feedback callbacks)
        : FileSource(std::move(text), std::move(callbacks)), separator_(head.separator) {
        const TableRow& first = first_row(head);
        start_ = start_of_line(file, first.line);
        measure();
        if (!has_labels_ && numbers_the_columns(first) && found.rows == found.columns + 1 &&
            (found.columns > 2 || separator_ == ',')) {
            start_ = start_of_line(file, first.line + 1);
            --found.rows;
            found.stored -= found.columns - 1;
        }
        format_name = has_labels_ ? "dense table, with labels" : "dense table";
    }

    std::optional<bool> may_repeat() const override { return false; }

private:
    void read(const EntrySink& sink) override {
        LineScan scan(file, start_, longest_graph_line);
        std::vector<Lane> lanes(scan.lanes(), Lane{CellSplitter(separator_)});
        scan.for_each_line(
            [&](int lane, std::string_view line, Index) { lanes[lane].row += int{holds_a_row(lanes[lane], line)}; });
        Index mine = 0;
        for (Lane& lane : lanes) mine += std::exchange(lane.row, mine);
        const Index before = communicator().sum_before(mine);
        stream_lines(scan, sink, [&](int number, std::string_view line, Buffer<Entry>& entries) {
            const std::vector<Number>& values = values_of(lanes[number], line);
            if (values.empty()) return;
            const Index row = before + lanes[number].row++;
            if (row >= found.rows) throw BadLine("the file changed while it was read");
            for (Index column = 0; column < found.columns; ++column) {
                if (values[column].value != 0) entries.push_back({row, column, values[column].value});
            }
        });
    }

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
        return (!line.empty() && line[0] >= '0' && line[0] <= '9') || !values_of(lane, line).empty();
    }

    const std::vector<Number>& values_of(Lane& lane, std::string_view line) const {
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
        const auto take = [&](std::string_view line) {
            return (found.columns = std::ssize(values_of(first, line))) == 0;
        };
        on_rank_0(comm, [&] { read_lines(file, take, start_, longest_graph_line); });
        found.columns = comm.broadcast(found.columns);

        LineScan scan(file, start_, longest_graph_line);
        std::vector<Lane> lanes(scan.lanes(), first);
        scan.for_each_line([&](int number, std::string_view line, Index) {
            Lane& lane = lanes[number];
            const std::vector<Number>& values = values_of(lane, line);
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

std::unique_ptr<EntrySource> open_dense_table(TextFile file, const TableHead& head, Feedback feedback) {
    return std::make_unique<DenseTable>(std::move(file), head, std::move(feedback));
}

std::unique_ptr<EntrySource> open_presumed_dense_table(TextFile file, const TableHead& head, const Table& table,
                                                       Feedback feedback) {
    const std::string place = at_line(file, table.first_line(), "");
    auto source = open_dense_table(std::move(file), head, std::move(feedback));
    const Shape shape = source->shape();
    if (shape.rows == shape.columns || (table.names.empty() && cannot_be_vertices(table))) return source;
    throw Error(
        fmt::format("{}these {} rows of {} numbers make no square matrix, and a list has fewer columns; give "
                    "--input-format dense, or name a list's with --columns",
                    place, shape.rows, shape.columns));
}

}  // namespace semigrid::detail
