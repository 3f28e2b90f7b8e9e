#include <semigrid/io/text/detail/cells.hpp>

#include <algorithm>

#include <semigrid/io/text/fields.hpp>

namespace semigrid::detail {
namespace {

constexpr std::string_view no_break_space = "\xc2\xa0";

bool is_padding(char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\x1a'; }

int nesting_of(char c) { return int{c == '{' || c == '[' || c == '('} - int{c == '}' || c == ']' || c == ')'}; }

std::string_view without_trailing_padding(std::string_view text) {
    while (!text.empty() && (is_padding(text.back()) || text.ends_with(no_break_space)))
        text.remove_suffix(is_padding(text.back()) ? 1 : no_break_space.size());
    return text;
}

}  // namespace

/// Its length in bytes, or 0.
std::size_t CellSplitter::padding_at(std::size_t at) const {
    if (std::string_view(text_).substr(at).starts_with(no_break_space)) return no_break_space.size();
    return at < text_.size() && is_padding(text_[at]) && text_[at] != (separator_ == ' ' ? '\0' : separator_) ? 1 : 0;
}

/// Two quotes stand for one, so the text is moved up in place.
std::string_view CellSplitter::take_quoted(std::size_t& at) {
    const std::size_t begin = ++at;
    std::size_t end = begin;
    for (;; ++at) {
        if (at == text_.size()) throw BadLine("a quote is not closed; a cell cannot go on over several lines");
        if (text_[at] == '"' && text_[++at] != '"') break;
        text_[end++] = text_[at];
    }
    while (padding_at(at) > 0 && !is_separator(text_[at])) at += padding_at(at);
    if (at < text_.size() && !is_separator(text_[at])) throw BadLine("a cell goes on after its closing quote");
    return std::string_view(text_).substr(begin, end - begin);
}

/// Brackets hold a cell together, as they do the tuples that are the vertices of NetworkX's grids.
std::string_view CellSplitter::take_plain(std::size_t& at) {
    const std::size_t begin = at;
    for (; at < text_.size() && !is_separator(text_[at]); ++at) {
        if (!brackets_match_ || nesting_of(text_[at]) <= 0) continue;
        std::size_t end = at + 1;
        int depth = 1;
        while (end < text_.size() && (depth += nesting_of(text_[end])) > 0) ++end;
        brackets_match_ = depth == 0;
        if (brackets_match_) at = end;
    }
    return without_trailing_padding(std::string_view(text_).substr(begin, at - begin));
}

const std::vector<std::string_view>& CellSplitter::split(std::string_view line) {
    cells_.clear();
    attributes_ = {};
    text_ = line;
    brackets_match_ = true;
    const bool ends_in_a_brace = without_trailing_padding(line).ends_with('}');
    for (std::size_t at = 0; at <= text_.size(); ++at) {
        while (padding_at(at) > 0) at += padding_at(at);
        if (at == text_.size() && separator_ == ' ') break;
        const bool is_past_the_ends = cells_.size() >= 2;
        if ((text_[at] == '#' || text_[at] == '%') && (cells_.empty() || (is_past_the_ends && separator_ == ' '))) {
            FieldSplitter().split(line.substr(at));  // which throws at a spreadsheet's error
            break;
        }
        if (text_[at] == '{' && is_past_the_ends && ends_in_a_brace) {
            attributes_ = without_trailing_padding(line.substr(at));
            break;
        }
        cells_.push_back(text_[at] == '"' ? take_quoted(at) : take_plain(at));
    }
    if (std::ranges::all_of(cells_, &std::string_view::empty)) cells_.clear();
    return cells_;
}

std::optional<std::string_view> attribute_in(std::string_view dictionary, std::string_view key) {
    int depth = 0;
    std::string_view last_string;
    std::optional<std::size_t> value_begin;
    for (std::size_t at = 0; at < dictionary.size(); ++at) {
        const char c = dictionary[at];
        if (c == '\'' || c == '"') {
            const std::size_t begin = ++at;
            while (at < dictionary.size() && dictionary[at] != c) at += dictionary[at] == '\\' ? 2 : 1;
            last_string = dictionary.substr(begin, at - begin);
        } else if (depth == 1 && c == ':' && last_string == key) {
            value_begin = dictionary.find_first_not_of(' ', at + 1);
        } else if (depth == 1 && (c == ',' || c == '}')) {
            if (value_begin) return dictionary.substr(*value_begin, at - *value_begin);
            last_string = {};
        }
        depth += nesting_of(c);
    }
    return std::nullopt;
}

}  // namespace semigrid::detail
