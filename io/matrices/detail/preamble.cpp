#include <semigrid/io/matrices/detail/preamble.hpp>

#include <semigrid/io/matrices/detail/matrix_formats.hpp>
#include <semigrid/io/text/fields.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid::detail {
namespace {

class PreambleReader {
public:
    Preamble found;

    /// Says whether to go on.
    bool take(const std::string& line) {
        ++number_;
        found.has_market_banner = market_banner_in(line).has_value();
        if (line.find('\0') != std::string::npos) found.binary_line = number_;
        if (found.has_market_banner || found.binary_line) return false;
        if (failure_of([&] { fields_.split(line); })) return false;  // the reader says what is wrong
        const auto& words = fields_.last();
        if (words.empty()) return true;
        if (starts_boeing_header(previous_.first, line)) found.boeing_type_line = previous_.second;
        previous_ = {line, number_};
        const std::string_view first = words.front().substr(0, words.front().find_first_of(",;"));
        if (lines_of_numbers_ == 0 && line.starts_with('c') && first.substr(0, first.find(' ')) == "c")
            return ++dimacs_comments_ < 10000;
        found.has_dimacs_problem_line = lines_of_numbers_ == 0 && first == "p" && words.size() >= 4 &&
                                        !try_number(words[1]) && try_number(words[2]) && try_number(words[3]);
        if (found.boeing_type_line || found.has_dimacs_problem_line) return false;
        // A Boeing file has a title, which may start with a number, and a line of counts before its type.
        return try_number(first) ? ++lines_of_numbers_ <= 3 : ++titles_ <= most_titles;
    }

private:
    FieldSplitter fields_;
    std::pair<std::string, Index> previous_;
    Index number_ = 0;
    int titles_ = 0;
    int dimacs_comments_ = 0;
    int lines_of_numbers_ = 0;
};

}  // namespace

Preamble read_preamble(const TextFile& file) {
    return from_rank_0(file.communicator(), [&] {
        PreambleReader reader;
        const auto take = [&](std::string_view line) { return reader.take(lower_case(line.substr(0, 1024))); };
        read_lines(file, take, {}, longest_graph_line);
        return reader.found;
    });
}

}  // namespace semigrid::detail
