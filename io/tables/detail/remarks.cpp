#include <semigrid/io/tables/detail/remarks.hpp>

#include <fmt/format.h>

#include <semigrid/io/text/strings.hpp>

namespace semigrid::detail {
namespace {

Direction operator|(Direction a, Direction b) {
    return static_cast<Direction>(static_cast<int>(a) | static_cast<int>(b));
}

/// Of the word `k` of a clause, in which a colon has become "is".
Direction direction_at(const std::vector<std::string>& words, Index k) {
    const auto is_at = [&](Index at, std::string_view list) {
        return at >= 0 && at < std::ssize(words) && is_among(words[at], list);
    };
    if (!is_at(k, "directed undirected symmetric antisymmetric hermitian")) return Direction::unsaid;
    const bool is_skew = is_at(k - 1, "skew anti") || is_at(k, "antisymmetric hermitian");
    const Index before = k - (is_at(k - 1, "a an skew anti") ? 2 : 1);
    const Index answer = k + (is_at(k + 1, "is") ? 2 : 1);
    const bool is_denied = is_at(before, "not non") || is_at(answer, "false") ||
                           (is_at(answer, "no 0") && answer + 1 == std::ssize(words));
    const bool may_be_denied = (is_at(answer, "no 0 not") && answer > k + 1) || is_at(before, "no") ||
                               std::count(words.begin(), words.begin() + k, "not") > 0;
    if (is_denied) return is_at(k, "directed") ? Direction::undirected : Direction::directed;
    if (is_skew || may_be_denied) return Direction::doubtful;
    return is_at(k, "directed") ? Direction::directed : Direction::undirected;
}

}  // namespace

Direction direction_in(std::string_view text) {
    Direction said = Direction::unsaid;
    const std::string clauses = with_replaced(text, {{':', " is "}, {'=', " is "}, {';', ","}, {'.', ","}, {'(', ","}});
    for (const std::string& clause : split(clauses, ',')) {
        const std::vector<std::string> words = plain_words(clause);
        for (Index k = 0; k < std::ssize(words); ++k) said = said | direction_at(words, k);
    }
    return said;
}

bool says_undirected(const TextFile& file, const Table& table, std::string_view format, bool is_asked_for) {
    Direction said = Direction::unsaid;
    for (const TableRow& remark : table.remarks) {
        said = said | direction_in(remark.text);
        if (said != Direction::doubtful || is_asked_for) continue;
        throw Error(
            at_line(file, remark.line,
                    fmt::format("this may mean that each line also stands for its mirror image; if so, say just "
                                "'undirected' here, and if not, give --input-format {}",
                                format)));
    }
    return said == Direction::undirected;
}

bool names_a_unit(std::string_view text) {
    constexpr std::string_view units =
        "kb kib mb mib gb gib kbyte kbytes mbyte mbytes gbyte gbytes kilobytes megabytes gigabytes bits";
    const std::vector<std::string> words = plain_words(text);
    for (std::size_t k = 0; k < words.size(); ++k) {
        if (is_among(words[k], units) && (k == 0 || !is_number(words[k - 1]))) return true;
    }
    return false;
}

}  // namespace semigrid::detail
