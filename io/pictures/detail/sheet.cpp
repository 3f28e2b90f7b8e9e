#include <semigrid/io/pictures/detail/sheet.hpp>

#include <algorithm>

#include <semigrid/io/text/strings.hpp>

namespace semigrid::detail {
namespace {

/// Keeps about `bytes` of a text, from its two ends, and cuts no UTF-8 character in two.
std::string without_middle(const std::string& text, std::size_t bytes) {
    const auto character_at = [&](std::size_t at) {
        while (at > 0 && (text[at] & 0xc0) == 0x80) --at;
        return at;
    };
    return text.substr(0, character_at(bytes / 2)) + "..." + text.substr(character_at(text.size() - bytes / 2));
}

std::vector<std::string> clauses_of(const std::vector<std::string>& words) {
    std::vector<std::string> clauses;
    for (const std::string& word : words) {
        if (clauses.empty() || clauses.back().ends_with(',') || clauses.back().ends_with(';')) {
            clauses.push_back(word);
        } else {
            clauses.back() += ' ' + word;
        }
    }
    return clauses;
}

}  // namespace

Sheet::Sheet(const FigureStyle& style) : unit(style.text_pixels / text_size) {
    if (!(style.text_pixels >= 1 && style.text_pixels <= 8192)) throw Error("a figure's text has 1 to 8192 pixels");
}

Sheet::Paragraph Sheet::fit(const std::string& text, double size, double room, int most_lines) const {
    constexpr double smallest = 11;
    constexpr std::size_t longest = 1000;
    if (text.empty()) return {{}, size};
    const std::vector<std::string> words = split(text.size() > longest ? without_middle(text, longest) : text, ' ');
    const auto too_long = [&](const std::string& line) { return width_of(line, size) > room; };
    const auto lines_of = [&](const std::vector<std::string>& pieces) {
        std::vector<std::string> lines;
        for (const std::string& piece : pieces) {
            if (lines.empty() || (std::ssize(lines) < most_lines && too_long(lines.back() + ' ' + piece))) {
                lines.push_back(piece);
            } else {
                lines.back() += ' ' + piece;
            }
        }
        return lines;
    };
    std::vector<std::string> lines = lines_of(clauses_of(words));
    if (std::ranges::any_of(lines, too_long)) lines = lines_of(words);
    while (size > smallest && std::ranges::any_of(lines, too_long)) {
        --size;
        lines = lines_of(words);
    }
    for (std::string& line : lines) {
        const std::string whole = line;
        for (std::size_t kept = whole.size(); kept > 4 && too_long(line);) line = without_middle(whole, --kept);
    }
    return {std::move(lines), size};
}

void Sheet::box(double x, double y, double width, double height, Colour colour) {
    figure.shapes.emplace_back(Figure::Box{x, y, width, height, colour});
}

void Sheet::outline(double x, double y, double width, double height) {
    const int thick = rule();
    for (const double edge : {y - thick, y + height}) box(x - thick, edge, width + 2 * thick, thick);
    for (const double edge : {x - thick, x + width}) box(edge, y, thick, height);
}

void Sheet::text(double x, double y, std::string text, Figure::Anchor anchor, double size, Colour colour) {
    figure.shapes.emplace_back(Figure::Text{x, y, std::move(text), size * unit, anchor, false, colour});
}

void Sheet::upward_text(double x, double y, const std::string& text, double room) {
    const Paragraph fitted = fit(text, text_size, room);
    for (const std::string& line : fitted.lines)
        figure.shapes.emplace_back(Figure::Text{x, y, line, fitted.size * unit, Figure::Anchor::middle, true});
}

void Sheet::paragraph(double x, double y, const Paragraph& paragraph, Colour colour) {
    for (const std::string& line : paragraph.lines) {
        text(x, y, line, Figure::Anchor::start, paragraph.size, colour);
        y += leading(paragraph.size);
    }
}

}  // namespace semigrid::detail
