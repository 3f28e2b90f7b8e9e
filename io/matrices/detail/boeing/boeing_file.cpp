// Harwell-Boeing and Rutherford-Boeing files: a header, and the three arrays of compressed columns one after another.
// Rank 0 reads them side by side, so it holds none of them.
#include <fmt/format.h>

#include <semigrid/io/matrices/detail/boeing/fortran_fields.hpp>
#include <semigrid/io/matrices/detail/file_source.hpp>
#include <semigrid/io/matrices/detail/matrix_formats.hpp>
#include <semigrid/io/text/strings.hpp>
#include <semigrid/primitives/model/tuning.hpp>

namespace semigrid::detail {
namespace {

struct BoeingHeader {
    Shape shape;
    std::array<FortranFormat, 3> formats;  // of the pointers, row indices and values
    std::array<LineMark, 3> starts;
};

Field field_of(char letter) {
    if (letter == 'r') return Field::real;
    if (letter == 'c') return Field::complex;
    return letter == 'i' ? Field::integer : Field::pattern;
}

Symmetry symmetry_of(char letter) {
    if (letter == 's') return Symmetry::symmetric;
    if (letter == 'h') return Symmetry::hermitian;
    return letter == 'z' ? Symmetry::skew : Symmetry::general;
}

void read_type_line(const std::vector<std::string_view>& fields, Shape& shape) {
    const std::string type = lower_case(fields[0]);
    if (type[2] == 'e') throw BadLine("the matrix is in elemental form, and semigrid reads only assembled ones");
    shape.field = field_of(type[0]);
    shape.symmetry = symmetry_of(type[1]);
    for (std::size_t k = 1; Index * count : {&shape.rows, &shape.columns, &shape.stored}) {
        *count = parse_integer(fields[k++], "the size");
        if (*count < 0 || *count > Index{1} << 61)
            throw BadLine(fmt::format("the size {} must be from 0 to 2^61", *count));
    }
    if (shape.symmetry != Symmetry::general && shape.rows != shape.columns)
        throw BadLine(fmt::format("the matrix is {} x {}, but its type needs a square one", shape.rows, shape.columns));
}

void read_format_line(std::string_view line, BoeingHeader& header) {
    std::size_t count = 0;
    for (std::size_t k = 0, start = 0, depth = 0; k < line.size() && count < 3; ++k) {
        if (line[k] == '(' && depth++ == 0) start = k;
        if (line[k] != ')' || depth == 0 || --depth > 0) continue;
        if (count < 2 || header.shape.field != Field::pattern)
            header.formats[count] = FortranFormat(line.substr(start, k + 1 - start));
        ++count;
    }
    if (count < (header.shape.field == Field::pattern ? 2 : 3)) throw BadLine("a format in brackets is missing here");
}

Index value_count(const Shape& shape) { return shape.stored * (shape.field == Field::complex ? 2 : 1); }

BoeingHeader read_header(const TextFile& file, Index type_line) {
    BoeingHeader header;
    std::vector<std::optional<Number>> card_counts;  // of all, pointers, indices, values and right-hand sides
    FieldSplitter fields;
    Index number = 0;
    int after_type = 0;
    header.starts[0] = read_lines(file, [&](std::string_view line) {
        ++number;
        if (fields.split(line).empty()) return true;
        if (number < type_line) {
            card_counts.clear();
            for (const std::string_view field : fields.last()) card_counts.push_back(try_number(field));
            card_counts.resize(5);
            return true;
        }
        const auto cards = [&](std::size_t k) {
            return k < card_counts.size() && card_counts[k] ? card_counts[k]->value : -1;
        };
        if (number == type_line) {
            read_type_line(fields.last(), header.shape);
            if (cards(3) == 0 && header.shape.stored > 0) header.shape.field = Field::pattern;
            if (header.shape.field == Field::pattern && header.shape.symmetry == Symmetry::skew)
                header.shape.symmetry = Symmetry::symmetric;
            return true;
        }
        if (++after_type == 1) read_format_line(line, header);
        return after_type == 1 && cards(4) > 0;  // one more line then describes the right-hand sides
    });
    header.starts[1] =
        FortranFields(file, header.starts[0], header.formats[0], header.shape.columns + 1, "column pointers")
            .skip_all();
    header.starts[2] =
        FortranFields(file, header.starts[1], header.formats[1], header.shape.stored, "row indices").skip_all();
    return header;
}

class BoeingColumns {
public:
    BoeingColumns(const TextFile& file, const BoeingHeader& header)
        : shape_(header.shape),
          pointers_(file, header.starts[0], header.formats[0], shape_.columns + 1, "column pointers"),
          rows_(file, header.starts[1], header.formats[1], shape_.stored, "row indices"),
          values_(file, header.starts[2], header.formats[2], value_count(shape_), "values") {
        if (pointers_.next().integer != 1) pointers_.refuse("the first column pointer must be 1");
    }

    Entry next() {
        while (done_ == column_end_) next_column();
        ++done_;
        const Number row = rows_.next();
        if (row.integer.value_or(0) < 1 || *row.integer > shape_.rows)
            rows_.refuse(fmt::format("the row index {} is outside the matrix's 1 to {}", row.value, shape_.rows));
        Entry entry{*row.integer - 1, column_};
        if (shape_.field == Field::pattern) return entry;
        const Number value = values_.next();
        if (shape_.field == Field::integer && !value.integer)
            values_.refuse(fmt::format("the type says integer, but {} is none", value.value));
        entry.real = value.value;
        entry.integer = value.integer.value_or(0);
        if (shape_.field == Field::complex) entry.imag = values_.next().value;
        return entry;
    }

    void finish() {
        while (column_ + 1 < shape_.columns) next_column();
    }

private:
    void next_column() {
        const auto too_few = [&] {
            pointers_.refuse(fmt::format("the column pointers end at {} entries, but the header has {}", column_end_,
                                         shape_.stored));
        };
        if (++column_ == shape_.columns) too_few();
        const Number pointer = pointers_.next();
        if (pointer.integer.value_or(0) <= column_end_ || *pointer.integer > shape_.stored + 1)
            pointers_.refuse(fmt::format("the column pointer {} must be from {} to {}", pointer.value, column_end_ + 1,
                                         shape_.stored + 1));
        column_end_ = *pointer.integer - 1;
    }

    Shape shape_;
    FortranFields pointers_;
    FortranFields rows_;
    FortranFields values_;
    Index column_ = -1;
    Index column_end_ = 0;
    Index done_ = 0;
};

class BoeingSource : public FileSource {
public:
    BoeingSource(TextFile text, Index type_line, Feedback callbacks)
        : FileSource(std::move(text), std::move(callbacks)) {
        header_ = from_rank_0(communicator(), [&] { return read_header(file, type_line); });
        found = header_.shape;
        format_name = "Harwell-Boeing or Rutherford-Boeing";
    }

private:
    void read(const EntrySink& sink) override {
        std::optional<BoeingColumns> columns;
        Index done = 0;
        stream_in_batches(*this, sink, feedback, [&](Buffer<Entry>& entries) {
            if (communicator().rank() > 0) return Index{0};
            if (!columns) columns.emplace(file, header_);
            for (; done < found.stored && entries.size() < 512; ++done) entries.push_back(columns->next());
            if (done == found.stored) columns->finish();
            return static_cast<Index>(entries.size());
        });
    }

    BoeingHeader header_;
};

}  // namespace

bool starts_boeing_header(std::string_view line, std::string_view next) {
    FieldSplitter fields;
    if (fields.split(line).size() < 4 || fields.last()[0].size() != 3 || next.find('(') == std::string_view::npos)
        return false;
    const std::string type = lower_case(fields.last()[0]);
    const auto among = [](char letter, std::string_view letters) {
        return letters.find(letter) != std::string_view::npos;
    };
    return among(type[0], "rcipq") && among(type[1], "suhzr") && among(type[2], "ae") && try_number(fields.last()[1]);
}

std::unique_ptr<EntrySource> open_boeing(TextFile file, Index type_line, Feedback feedback) {
    return std::make_unique<BoeingSource>(std::move(file), type_line, std::move(feedback));
}

}  // namespace semigrid::detail
