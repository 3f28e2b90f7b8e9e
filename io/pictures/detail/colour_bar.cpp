#include <semigrid/io/pictures/detail/colour_bar.hpp>

#include <algorithm>

namespace semigrid::detail {
namespace {

constexpr double bar_units = 14;
constexpr double tick_text_units = bar_units + 7;

/// A triangle on the row `base`, which points up if `direction` is -1 and down if it is 1.
void add_point(Sheet& sheet, int left, int base, int direction, int length, Colour colour) {
    const int rule = sheet.rule();
    const double half = sheet.pixels(bar_units) / 2.0;
    const auto y = [&](int row) { return direction > 0 ? base + row : base - row - 1; };
    for (const auto& [border, fill] : {std::pair(1.0 * rule, ink), {-0.5 * rule, colour}}) {
        for (int row = 0; row < length; ++row) {
            const double reach = half * (1 - (row + 0.5) / length) + border;
            if (reach > 0) sheet.box(left + half - reach, y(row), 2 * reach, 1, fill);
        }
    }
}

}  // namespace

int ColourBar::width(const Sheet& sheet) const {
    double widest = 0;
    for (const Tick& tick : ticks) widest = std::max(widest, sheet.width_of(tick.text, text_size));
    return sheet.pixels(tick_text_units + (name.empty() ? 0 : 20)) + static_cast<int>(widest);
}

void ColourBar::draw(Sheet& sheet, int left, int top, int height, double name_room) const {
    const int across = sheet.pixels(bar_units);
    const int point = sheet.pixels(10);
    sheet.upward_text(left + width(sheet) - sheet.pixels(4), top + height / 2.0, name, name_room);
    if (pointed_head) top += point;
    height -= point * (int{pointed_head} + int{pointed_foot});
    const int graded = height - (white_foot ? sheet.pixels(6) : 0);
    // Each shade runs on under the next, so that no viewer shows a hairline between them.
    const int step = std::max(graded / 256, 2);
    for (int y = 0; y < graded; y += step)
        sheet.box(left, top + y, across, std::min(2 * step, graded - y), colour_at(1 - 1.0 * y / graded));
    sheet.outline(left, top, across, height);
    if (pointed_head) add_point(sheet, left, top - sheet.rule(), -1, point, colour_at(1));
    if (pointed_foot) add_point(sheet, left, top + height + sheet.rule(), 1, point, colour_at(0));

    std::vector<double> taken;
    for (const Tick& tick : ticks) {
        const double down = white_foot && tick.share == 0 ? (graded + height) / 2.0 : graded * (1 - tick.share);
        const double y = std::floor(top + down - sheet.rule() / 2.0);
        if (std::ranges::any_of(taken,
                                [&](double other) { return std::abs(other - y) < sheet.pixels(1.3 * text_size); }))
            continue;
        taken.push_back(y);
        sheet.box(left + across, y, sheet.pixels(5), sheet.rule());
        sheet.text(left + sheet.pixels(tick_text_units), y + sheet.pixels(0.38 * text_size), tick.text,
                   Figure::Anchor::start, text_size);
    }
}

}  // namespace semigrid::detail
