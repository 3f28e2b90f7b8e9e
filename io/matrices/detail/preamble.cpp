#include <semigrid/io/matrices/detail/preamble.hpp>

#include <algorithm>

#include <semigrid/io/matrices/detail/matrix_formats.hpp>
#include <semigrid/io/text/fields.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid::detail {
namespace {

using Words = std::vector<std::string_view>;

bool is_number(std::string_view word) { return try_number(word).has_value(); }

class PreambleReader {
public:
    Preamble read(const TextFile& file) {
        read_lines(
            file, [&](std::string_view line) { return take(lower_case(line.substr(0, 1024))); }, {},
            longest_graph_line);
        if (market_ || boeing_type_line_ || first_numbers_ == 0) return {boeing_type_line_, std::nullopt};
        if (first_numbers_ > 1)
            table_.first =
                read_lines(file, [&, k = Index{1}](std::string_view) mutable { return ++k < first_numbers_; });
        return {std::nullopt, table_};
    }

private:
    /// Says whether to go on.
    bool take(const std::string& line) {
        ++number_;
        market_ = line.find("%matrixmarket") != std::string::npos || line.find('\0') != std::string::npos;
        if (market_) return false;
        if (fields_.split(line).empty()) {
            if (first_numbers_ == 0) read_comment(line);
            return true;
        }
        if (starts_boeing_header(previous_.first, line)) boeing_type_line_ = previous_.second;
        previous_ = {line, number_};
        const std::string_view first = fields_.last().front();
        const bool numeric = is_number(first.substr(0, first.find_first_of(",;")));
        if (first_numbers_ == 0 && numeric) first_numbers_ = number_;
        if (first_numbers_ == 0) read_heading(fields_.last());
        // A Boeing file has a title, which may start with a number, and a line of counts before its type.
        return !boeing_type_line_ && (numeric ? ++lines_of_numbers_ <= 3 : ++titles_ <= 8);
    }

    void read_comment(const std::string& line) {
        const Words& words =
            fields_.split(std::string_view(line).substr(std::min(line.find_first_not_of("%# "), line.size())));
        if (words.size() < 2) return;
        const auto count = [&](std::size_t k) {
            return std::max<Index>(try_number(words[k]).value_or(Number{}).integer.value_or(0), 0);
        };
        if (after_konect_type_ && words.size() == 3) table_.stated = {count(0), count(1), count(2)};
        after_konect_type_ = line.starts_with('%') && words.size() == 2 &&
                             (words[0] == "sym" || words[0] == "asym" || words[0] == "bip");
        if (after_konect_type_) {
            table_.undirected = words[0] == "sym";
            table_.bipartite = words[0] == "bip";
        }
        if (words.size() == 4 && words[0] == "nodes:" && words[2] == "edges:") table_.stated = {count(3), 0, 0};
        table_.lists_edges |= after_konect_type_ || words[0] == "fromnodeid";
    }

    void read_heading(const Words& words) {
        constexpr std::array<std::pair<std::string_view, std::size_t>, 10> places{{{"source", 0},
                                                                                   {"src", 0},
                                                                                   {"from", 0},
                                                                                   {"row", 0},
                                                                                   {"target", 1},
                                                                                   {"dst", 1},
                                                                                   {"to", 1},
                                                                                   {"col", 1},
                                                                                   {"weight", 2},
                                                                                   {"value", 2}}};
        int known = 0;
        bool misplaced = false;
        for (std::size_t k = 0; k < words.size() && words.size() <= 5; ++k) {
            for (const auto& [name, place] : places) {
                known += int{words[k] == name};
                misplaced |= words[k] == name && place != k;
            }
        }
        // pandas and R give their column of row numbers no name.
        if (words[0].empty() || (misplaced && known >= 2)) table_.reordered_at = number_;
        table_.lists_edges |= known >= 2 && !misplaced;
        if (table_.doubtful_at == 0 && std::all_of(words.begin() + 1, words.end(), is_number) && words.size() > 1) {
            table_.doubtful_at = number_;
            table_.doubtful_width = std::ssize(words);
        }
    }

    FieldSplitter fields_;
    NumberTable table_;
    std::optional<Index> boeing_type_line_;
    std::pair<std::string, Index> previous_;
    Index number_ = 0;
    Index first_numbers_ = 0;
    int titles_ = 0;
    int lines_of_numbers_ = 0;
    bool market_ = false;
    bool after_konect_type_ = false;
};

}  // namespace

Preamble read_preamble(const TextFile& file) {
    Preamble preamble;
    agree(file.communicator(), [&] {
        if (file.communicator().rank() == 0) preamble = PreambleReader().read(file);
    });
    return file.communicator().broadcast(preamble);
}

}  // namespace semigrid::detail
