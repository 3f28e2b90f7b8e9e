#include <semigrid/io/matrices/detail/boeing/fortran_fields.hpp>

#include <fmt/format.h>

#include <cctype>
#include <charconv>
#include <cmath>

#include <semigrid/io/text/strings.hpp>

namespace semigrid::detail {

FortranFormat::FortranFormat(std::string_view text) {
    std::string plain = lower_case(text);
    std::erase(plain, ' ');
    const auto unknown = [&] {
        return BadLine(fmt::format("the format {} is not one repeated I, E, D, F or G", in_quotes(text)));
    };
    const char* at = plain.c_str();
    const auto number = [&](int otherwise) {
        at = std::from_chars(at, plain.c_str() + plain.size(), otherwise).ptr;
        if (otherwise < -999 || otherwise > 9999) throw unknown();
        return otherwise;
    };
    Index padding = 0;
    int depth = 0;
    while (*at != '\0') {
        const int count = number(1);
        const char letter = *at != '\0' ? *at++ : '?';
        if (letter == 'p') {
            scale = count;
        } else if (letter == 'x') {
            if (depth > 1) padding += count;
            if (depth <= 1 && width == 0) indent += count;
        } else if (letter == '(' && width == 0 && per_line * count < 10000 && count > 0) {
            per_line *= count;
            ++depth;
        } else if (std::string_view("iedfg").find(letter) != std::string_view::npos && width == 0) {
            if (*at == 's' || *at == 'n') ++at;
            per_line *= count;
            width = number(0);
            for (const char part : {'.', 'e'}) {
                if (*at != part) break;
                ++at;
                number(0);
            }
        } else if (letter == ')') {
            --depth;
        } else if (letter != ',') {
            throw unknown();
        }
    }
    if (per_line < 1 || width < 1 || padding < 0 || indent < 0) throw unknown();
    width += padding;
}

FortranFields::FortranFields(const TextFile& file, LineMark start, FortranFormat format, Index count, std::string what)
    : lines_(file, start), format_(format), count_(count), left_(count), what_(std::move(what)) {}

void FortranFields::split(std::string_view line, Index expected) {
    const Index length = format_.indent + expected * format_.width;
    const bool was_aligned = std::exchange(aligned_, std::ssize(line) == length);
    if (was_aligned && std::ssize(line) < length && lines_.is_cut_off())
        throw BadLine("the file ends within a line; is it cut off?");
    // Some programs, and editors, do not keep to the columns. Numbers that stand apart need none.
    fields_ = free_.split(line);
    if (std::ssize(fields_) == expected) return;
    const Index rest = std::ssize(line) - length;
    const bool numbered_card = rest > 0 && length <= 72 && std::ssize(line) <= 80 &&
                               line.find_first_not_of(' ', length) >= 72 && expected == format_.per_line;
    // Fortran reads no further than it needs, so the last card of an array may keep fields of the one before.
    const bool has_leftovers =
        rest > 0 && expected < format_.per_line && line[length - 1] != ' ' &&
        std::ssize(line) <= std::max<Index>(80, format_.indent + format_.per_line * format_.width);
    // A short value may stand at the left of its field, and blanks at the end of a line do not count.
    const bool ends_early = rest < 0 && rest > -format_.width && line[length - format_.width] == ' ';
    if ((rest < 0 && !ends_early) || (rest > 0 && !numbered_card && !has_leftovers))
        throw BadLine(fmt::format("by the header this line has {} {} of {} characters each, but it is {}", expected,
                                  what_, format_.width, in_quotes(line)));
    fields_.clear();
    for (Index k = 0; k < expected; ++k)
        fields_.push_back(line.substr(format_.indent + k * format_.width, format_.width));
}

void FortranFields::read_line() {
    for (fields_.clear(); fields_.empty(); taken_ = 0) {
        try {
            const std::optional<std::string_view> whole = lines_.next();
            if (!whole)
                refuse(
                    fmt::format("the file ends after {} of its {} {}; is it cut off?", count_ - left_, count_, what_));
            const std::string_view line = whole->substr(0, whole->find_last_not_of(" \t\r") + 1);
            if (!free_.split(line).empty()) split(line, std::min(left_, format_.per_line));
        } catch (const BadLine& bad) {
            refuse(bad.what());
        }
    }
    left_ -= std::ssize(fields_);
}

Number FortranFields::next() {
    if (taken_ == fields_.size()) read_line();
    text_ = fields_[taken_++];
    for (std::size_t k = 1; k + 1 < text_.size(); ++k) {
        if (text_[k] == ' ' && std::isalpha(static_cast<unsigned char>(text_[k - 1])) != 0) text_[k] = '+';  // 0.5E 02
    }
    text_.erase(0, text_.find_first_not_of(' '));
    text_.erase(text_.find_last_not_of(' ') + 1);
    try {
        const Number number = parse_number(text_, "the number");
        if (format_.scale == 0 || text_.find_first_of("eEdDqQ+-", 1) != std::string::npos) return number;
        return {number.value / std::pow(10.0, format_.scale), std::nullopt};
    } catch (const BadLine& bad) {
        refuse(bad.what());
    }
}

LineMark FortranFields::skip_all() {
    while (left_ > 0) read_line();
    return lines_.mark();
}

}  // namespace semigrid::detail
