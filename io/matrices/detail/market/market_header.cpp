#include <semigrid/io/matrices/detail/market/market_header.hpp>

#include <fmt/format.h>

#include <semigrid/io/matrices/detail/matrix_formats.hpp>
#include <semigrid/io/tables/detail/remarks.hpp>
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
    explicit HeaderParser(const TextFile& file) : file_(file) {}

    MarketHeader read() {
        const LineMark banner_end = read_lines(file_, [&](std::string_view line) { return !read_above_banner(line); });
        if (!has_banner_) {
            throw LocalError(
                at_line(file_, banner_end.lines,
                        "the file ends with no '%%MatrixMarket' banner: it is empty of data, or in another format"));
        }
        std::string first_line;
        Index number = banner_end.lines;
        const auto until_data = [&](std::string_view line) {
            ++number;
            if (!fields_.split(line).empty()) first_line = line;
            if (first_line.empty()) read_comment(line, number);
            return first_line.empty();
        };
        header_.body = read_lines(file_, until_data, banner_end);
        if (first_line.empty())
            throw LocalError(at_line(file_, header_.body.lines, "the file ends before its size line"));
        if (comment_is_the_size_line(first_line)) {
            header_.has_commented_size = true;
            header_.body = end_of_lines(file_, commented_size_line_);
            first_line = commented_size_;
        }
        try {
            read_size_line(first_line);
        } catch (const BadLine& bad) {
            throw LocalError(at_line(file_, header_.body.lines, bad.what()));
        }
        if (!has_field_) guess_field();
        return header_;
    }

private:
    /// Says whether this is the banner. A title may stand above it, but no data.
    bool read_above_banner(std::string_view line) {
        if (const auto banner = market_banner_in(line)) {
            read_banner(*banner);
            return true;
        }
        if (line.find('\0') != std::string_view::npos) throw BadLine("the file is binary, not Matrix Market text");
        const auto& fields = fields_.split(line);
        if (!fields.empty() && (try_number(fields.front()) || ++titles_ > most_titles)) {
            throw BadLine(
                "this is not a Matrix Market file: it has no banner such as '%%MatrixMarket matrix coordinate real "
                "general'");
        }
        return false;
    }

    /// It may end early, or skip the field.
    void read_banner(std::string_view line) {
        const auto& fields = fields_.split(line);
        const std::vector<std::string> words(fields.begin(), fields.end());
        if (!words.empty() && words[0] != "matrix")
            throw BadLine(fmt::format("the file holds a {}, not a matrix", in_quotes(words[0])));
        if (words.size() > 4) {
            throw BadLine(
                "the banner needs a format, a field and a symmetry, as in '%%MatrixMarket matrix coordinate real "
                "general'");
        }
        if (words.size() > 1 && words[1] != "coordinate" && words[1] != "array")
            throw BadLine(fmt::format("the format {} is not coordinate or array", in_quotes(words[1])));
        Shape& shape = header_.shape;
        header_.is_array = words.size() > 1 && words[1] == "array";
        header_.lacks_a_whole_banner = words.size() < 4;
        has_symmetry_ = words.size() == 4 || (words.size() == 3 && !failure_of([&] { symmetry_named(words[2]); }));
        if (has_symmetry_) shape.symmetry = symmetry_named(words.back());
        has_field_ = words.size() > (has_symmetry_ ? 3 : 2);
        if (has_field_) shape.field = field_named(words[2]);
        if (shape.field == Field::pattern && header_.is_array) throw BadLine("an array cannot be a pattern");
        if (shape.field == Field::pattern && shape.symmetry == Symmetry::skew) shape.symmetry = Symmetry::symmetric;
        has_banner_ = true;
    }

    /// The third number of a line of three counts.
    std::optional<Index> entries_declared_by(std::string_view line) {
        std::optional<Index> entries;
        failure_of([&] {
            if (fields_.split(line).size() != 3) return;
            Index last = 0;
            for (const std::string_view field : fields_.last()) last = count(field, "");
            entries = last;
        });
        return entries;
    }

    void read_comment(std::string_view line, Index number) {
        const std::string text = lower_case(line.substr(std::min(line.find_first_not_of("%# \t"), line.size())));
        if (entries_declared_by(text)) {
            commented_size_ = text;
            commented_size_line_ = number;
        }
        if (!has_symmetry_ && direction_in(text) >= Direction::undirected)
            throw BadLine("this comment speaks of a symmetry that the banner lacks; end that with the right one");
        if (!line.starts_with("%%") || !(text.starts_with("amgx") || text.starts_with("nvamg"))) return;
        // A diagonal that follows the entries would pass for a right-hand side.
        for (const std::string_view word : fields_.split(text)) {
            if (word == "diagonal" || word == "base0" || try_number(word).value_or(Number{}).value > 1)
                throw BadLine("AmgX's files with blocks, a separate diagonal or indices from 0 are not read");
        }
    }

    /// Only if the count of the lines confirms the comment, and not the first line after it.
    bool comment_is_the_size_line(const std::string& first_line) {
        const std::optional<Index> by_comment = entries_declared_by(commented_size_);
        const std::optional<Index> by_first_line = entries_declared_by(first_line);
        if (header_.is_array || !by_comment || commented_size_ == first_line) return false;
        Index lines = 1;
        const auto count_line = [&](std::string_view line) {
            lines += int{(!line.empty() && line[0] >= '0' && line[0] <= '9') || !fields_.split(line).empty()};
            return lines <= *by_comment;
        };
        read_lines(file_, count_line, header_.body);
        return lines == by_comment && by_first_line != lines - 1;
    }

    void read_size_line(std::string_view line) {
        const auto& fields = fields_.split(line);
        // Lis adds whether a right-hand side and a solution follow, and some programs count an array's values.
        const auto is_flag = [](std::string_view field) { return field == "0" || field == "1"; };
        const bool is_extended =
            header_.is_array ? fields.size() == 3 : fields.size() == 5 && is_flag(fields[3]) && is_flag(fields[4]);
        if (fields.size() != (header_.is_array ? 2 : 3) && !is_extended) {
            throw BadLine(fmt::format("the size line should be '{}', not {}",
                                      header_.is_array ? "rows columns" : "rows columns entries", in_quotes(line)));
        }
        Shape& shape = header_.shape;
        shape.rows = count(fields[0], "the number of rows");
        shape.columns = count(fields[1], "the number of columns");
        if (shape.symmetry != Symmetry::general && shape.rows != shape.columns) {
            throw BadLine(fmt::format("the matrix is {} x {}, but the banner's symmetry needs a square one", shape.rows,
                                      shape.columns));
        }
        shape.stored = header_.is_array ? array_values(shape) : count(fields[2], "the number of entries");
        if (header_.is_array && is_extended && count(fields[2], "the number of values") != shape.stored)
            throw BadLine(
                fmt::format("this array has {} values, so its size line should be 'rows columns'", shape.stored));
    }

    /// From the first entry.
    void guess_field() {
        const auto until_an_entry = [&](std::string_view line) { return fields_.split(line).empty(); };
        fields_.split("");
        read_lines(file_, until_an_entry, header_.body);
        const Index values = std::ssize(fields_.last()) - (header_.is_array ? 0 : 2);
        if (values == 2) header_.shape.field = Field::complex;
        if (values == 0 && !header_.is_array) header_.shape.field = Field::pattern;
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

    const TextFile& file_;
    MarketHeader header_;
    FieldSplitter fields_;
    int titles_ = 0;
    bool has_banner_ = false;
    bool has_field_ = false;
    bool has_symmetry_ = false;
    std::string commented_size_;
    Index commented_size_line_ = 0;
};

}  // namespace

std::optional<std::string> market_banner_in(std::string_view line) {
    const std::string lower = lower_case(line);
    std::string squeezed = lower;
    std::erase_if(squeezed, [](char c) { return c == ' ' || c == '\t'; });
    // With blanks in it, only the words that follow tell it from a comment.
    const auto has = [&](std::string_view start) { return squeezed.find(start) != std::string::npos; };
    if (lower.find("%matrixmarket") == std::string::npos && !has("%matrixmarketmatrixcoordinate") &&
        !has("%matrixmarketmatrixarray"))
        return std::nullopt;
    return lower.substr(
        std::min(lower.find_first_of(" \t,;", lower.find("market", lower.find('%'))), lower.size() - 1) + 1);
}

MarketHeader read_market_header(const TextFile& file) {
    return from_rank_0(file.communicator(), [&] { return HeaderParser(file).read(); });
}

}  // namespace semigrid::detail
