#include <semigrid/io/matrices/detail/market_header.hpp>

#include <fmt/core.h>

#include <semigrid/io/text/fields.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid::detail {
namespace {

constexpr Index largest_dimension = Index{1} << 62;

Field field_named(const std::string& word) {
    if (word == "real" || word == "double") return Field::real;
    if (word == "integer" || word == "unsigned-integer") return Field::integer;
    if (word == "complex") return Field::complex;
    if (word == "pattern") return Field::pattern;
    throw BadLine(fmt::format("the field {} is not real, integer, complex or pattern", in_quotes(word)));
}

Symmetry symmetry_named(const std::string& word) {
    if (word == "general") return Symmetry::general;
    if (word == "symmetric") return Symmetry::symmetric;
    if (word == "skew-symmetric") return Symmetry::skew;
    if (word == "hermitian") return Symmetry::hermitian;
    throw BadLine(
        fmt::format("the symmetry {} is not general, symmetric, skew-symmetric or hermitian", in_quotes(word)));
}

class HeaderParser {
public:
    MarketHeader header;
    bool has_banner = false;
    bool complete = false;

    void read(std::string_view line) {
        if (has_banner) return read_size_line(line);
        const std::string lower = lower_case(line);
        const std::size_t banner = lower.find("matrixmarket");
        if (banner != std::string::npos && banner > 0 && lower[banner - 1] == '%')
            return read_banner(lower.substr(banner));
        if (line.starts_with("version https://git-lfs"))
            throw BadLine("this is a Git LFS pointer, not the matrix: run `git lfs pull`");
        if (lower.starts_with("<!doctype html") || lower.starts_with("<html"))
            throw BadLine("this is a web page, not a matrix: download the file itself");
        if (line.starts_with("\x89HDF")) throw BadLine("this is an HDF5 file, not a Matrix Market file");
        if (line.starts_with("MATLAB "))
            throw BadLine("this is a MATLAB file: save the matrix in Matrix Market format");
        if (line.find('\0') != std::string_view::npos) throw BadLine("the file is binary, not Matrix Market text");
        // A title may stand above the banner, but no data.
        const auto& fields = fields_.split(line);
        if (!fields.empty() && (try_number(fields.front()) || ++titles_ > 8)) {
            throw BadLine(
                "this is not a Matrix Market file: it has no banner such as '%%MatrixMarket matrix coordinate real "
                "general'; nor is it Harwell-Boeing, METIS, or an edge list with numbers for vertices");
        }
    }

private:
    void read_banner(std::string_view line) {
        const auto& fields = fields_.split(line);
        const std::vector<std::string> words(fields.begin(), fields.end());
        if (words.size() > 1 && words[1] != "matrix")
            throw BadLine(fmt::format("the file holds a {}, not a matrix", in_quotes(words[1])));
        if (words.size() != 5) {
            throw BadLine(
                "the banner needs a format, a field and a symmetry, as in '%%MatrixMarket matrix coordinate real "
                "general'");
        }
        if (words[2] != "coordinate" && words[2] != "array")
            throw BadLine(fmt::format("the format {} is not coordinate or array", in_quotes(words[2])));
        header.is_array = words[2] == "array";
        header.shape.field = field_named(words[3]);
        header.shape.symmetry = symmetry_named(words[4]);
        if (header.shape.field == Field::pattern && header.is_array) throw BadLine("an array cannot be a pattern");
        if (header.shape.field == Field::pattern && header.shape.symmetry == Symmetry::skew)
            header.shape.symmetry = Symmetry::symmetric;
        has_banner = true;
    }

    void read_size_line(std::string_view line) {
        const auto& fields = fields_.split(line);
        if (fields.empty()) return;
        if (fields.size() != (header.is_array ? 2 : 3)) {
            throw BadLine(fmt::format("the size line should be '{}', not {}",
                                      header.is_array ? "rows columns" : "rows columns entries", in_quotes(line)));
        }
        Shape& shape = header.shape;
        shape.rows = count(fields[0], "the number of rows");
        shape.columns = count(fields[1], "the number of columns");
        if (shape.symmetry != Symmetry::general && shape.rows != shape.columns) {
            throw BadLine(fmt::format("the matrix is {} x {}, but the banner's symmetry needs a square one", shape.rows,
                                      shape.columns));
        }
        shape.stored = header.is_array ? array_values(shape) : count(fields[2], "the number of entries");
        complete = true;
    }

    static Index count(std::string_view field, std::string_view what) {
        const Index value = parse_integer(field, what);
        if (value < 0 || value > largest_dimension)
            throw BadLine(fmt::format("{} is {}, and must be from 0 to 2^62", what, value));
        return value;
    }

    static Index array_values(const Shape& shape) {
        if (shape.rows > 0 && shape.columns > largest_dimension / shape.rows) {
            throw BadLine(
                fmt::format("an array of {} x {} values is beyond the limit of 2^62", shape.rows, shape.columns));
        }
        if (shape.symmetry == Symmetry::general) return shape.rows * shape.columns;
        return shape.rows * (shape.symmetry == Symmetry::skew ? shape.rows - 1 : shape.rows + 1) / 2;
    }

    FieldSplitter fields_;
    int titles_ = 0;
};

}  // namespace

MarketHeader read_market_header(const TextFile& file) {
    HeaderParser parser;
    agree(file.communicator(), [&] {
        if (file.communicator().rank() != 0) return;
        parser.header.body = read_lines(file, [&](std::string_view line) {
            parser.read(line);
            return !parser.complete;
        });
        if (parser.complete) return;
        throw LocalError(
            at_line(file, parser.header.body.lines,
                    parser.has_banner
                        ? "the file ends before its size line"
                        : "the file ends with no '%%MatrixMarket' banner: it is empty of data, or in another format"));
    });
    return file.communicator().broadcast(parser.header);
}

}  // namespace semigrid::detail
