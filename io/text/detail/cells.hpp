// The cells of a table's line, which unlike fields may be quoted and may hold any text.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace semigrid::detail {

/// Each thread needs its own.
class CellSplitter {
public:
    /// A blank stands for any run of spaces and tabs.
    explicit CellSplitter(char separator) : separator_(separator) {}

    /// None for a comment, or if all are empty. The views last until the next call. Throws BadLine at an open quote.
    const std::vector<std::string_view>& split(std::string_view line);

    /// The dictionary that ended the last line, as NetworkX writes an edge's data. It is no cell.
    std::string_view attributes() const { return attributes_; }

private:
    bool is_separator(char c) const { return c == separator_ || (separator_ == ' ' && c == '\t'); }
    std::size_t padding_at(std::size_t at) const;
    std::string_view take_quoted(std::size_t& at);
    std::string_view take_plain(std::size_t& at);

    char separator_;
    bool brackets_match_ = true;  // so far on this line
    std::string text_;
    std::vector<std::string_view> cells_;
    std::string_view attributes_;
};

/// The value of a key of a dictionary in Python's or JSON's notation, as written.
std::optional<std::string_view> attribute_in(std::string_view dictionary, std::string_view key);

}  // namespace semigrid::detail
