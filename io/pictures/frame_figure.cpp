#include <fmt/format.h>
#include <fmt/ranges.h>

#include <semigrid/io/pictures/detail/field_bar.hpp>
#include <semigrid/io/pictures/field_figures.hpp>

namespace semigrid::insitu {
namespace {

using semigrid::detail::Sheet;

constexpr double label_size = 12;

/// The room around a frame. It depends on the style alone, so that the figures of a run make a film.
struct FrameLayout {
    bool fitted;
    int beside;
    int title_lines;
    int subtitle_lines;

    FrameLayout(const FigureStyle& style, int frame_width) : fitted(style.width > 0) {
        const Sheet sheet(style);
        beside = sheet.pixels(!style.colour_bar ? 2 : (fitted ? 90 : 110));
        const double units = (fitted ? style.width : frame_width + beside) / sheet.unit;
        title_lines = fitted && units < 560 ? 2 : 1;
        subtitle_lines = style.subtitle ? std::min(static_cast<int>(760 / units) + 1, 5) : 0;
    }

    int header(const Sheet& sheet) const {
        return fitted ? title_lines * sheet.leading(Sheet::text_size) + sheet.pixels(4) : sheet.pixels(32);
    }
    int footer(const Sheet& sheet) const {
        return subtitle_lines > 0 ? subtitle_lines * sheet.leading(label_size) + sheet.pixels(6) : 0;
    }
};

std::string subtitle_of(std::vector<std::string> notes, const std::string& time) {
    if (!time.empty()) notes.insert(notes.begin(), time);
    return fmt::format("{}", fmt::join(notes, "; "));
}

/// From the top of the domain to its bottom.
Range rows_of_domain(const Frame& frame) {
    Range rows;
    for (const Frame::Line& line : frame.outline)
        rows = rows.with({std::min(line.y0, line.y1), std::max(line.y0, line.y1)});
    return rows.empty() ? Range{0, 1.0 * frame.height} : rows;
}

/// The first row that has anything in it, and the row after the last.
std::pair<int, int> rows_in_use(const Sheet& sheet, const Frame& frame) {
    Range rows = rows_of_domain(frame);
    for (const Frame::Label& label : frame.labels) rows = rows.with({label.y, label.y});
    const int first = std::clamp(static_cast<int>(rows.low) - sheet.pixels(10), 0, frame.height - 1);
    return {first, std::clamp(static_cast<int>(rows.high) + sheet.pixels(10), first + 1, frame.height)};
}

std::string frame_title(Index step, const std::string& label, const std::string& caption) {
    return fmt::format("Step {}, {}{}{}", step, label, caption.empty() ? "" : ": ", caption);
}

/// Each pixel takes the share of the line that covers it, so that it is smooth.
void draw_guide(Figure::Image& image, const Frame::Line& line, double width) {
    const bool steep = std::abs(line.y1 - line.y0) > std::abs(line.x1 - line.x0);
    const auto [a0, b0, a1, b1] =
        steep ? std::array{line.y0, line.x0, line.y1, line.x1} : std::array{line.x0, line.y0, line.x1, line.y1};
    const double reach = (width + 1) / 2;
    for (int a = static_cast<int>(std::ceil(std::min(a0, a1))); a < std::max(a0, a1); ++a) {
        const double b = std::lerp(b0, b1, (a - a0) / (a1 - a0));
        for (int near = static_cast<int>(std::ceil(b - reach)); near < b + reach; ++near) {
            const int x = steep ? near : a;
            const int y = steep ? a : near;
            if (x < 0 || y < 0 || x >= image.width || y >= image.height) continue;
            Colour& pixel = image.pixels[y * image.width + x];
            pixel = blend(pixel, detail::guide_colour, std::min(reach - std::abs(near - b), 1.0));
        }
    }
}

/// The frame's rows from `first` up to `end`, over its outline.
Figure::Image image_of(const Frame& frame, int first, int end, int top, double line_width) {
    Figure::Image image{0, top, frame.width, end - first, {}};
    image.pixels.assign(static_cast<std::size_t>(image.width) * image.height, white);
    for (const Frame::Line& line : frame.outline)
        draw_guide(image, {line.x0, line.y0 - first, line.x1, line.y1 - first}, line_width);
    const std::size_t skipped = static_cast<std::size_t>(first) * frame.width;
    for (std::size_t k = 0; k < image.pixels.size() && k + skipped < frame.pixels.size(); ++k) {
        const std::uint32_t front = frame.pixels[k + skipped];
        if (front == 0) continue;
        const auto behind = [&](int shift) {
            return (image.pixels[k] >> shift & 255) * (255 - (front >> 24)) / 255 << shift;
        };
        image.pixels[k] = (front & white) + (behind(16) | behind(8) | behind(0));
    }
    return image;
}

/// `shift` takes a frame's y to the figure's.
void add_frame_axes(Sheet& sheet, const Frame& frame, const Annotations& annotations, double shift) {
    for (const Frame::Line& tick : annotations.ticks) {
        sheet.figure.shapes.emplace_back(Figure::Line{tick.x0 + 0.5, tick.y0 + shift + 0.5, tick.x1 + 0.5,
                                                      tick.y1 + shift + 0.5, ink, 1.0 * sheet.rule()});
    }
    const int half_height = sheet.pixels(0.4 * label_size);
    for (const Frame::Label& label : frame.labels)
        sheet.text(label.x, label.y + shift + half_height, label.text, Figure::Anchor::middle, label_size);
    for (const Frame::Label& label : annotations.upward_labels) {
        sheet.figure.shapes.emplace_back(Figure::Text{label.x + half_height, label.y + shift, label.text,
                                                      label_size * sheet.unit, Figure::Anchor::middle, true});
    }
}

void add_keys(Sheet& sheet, const Annotations& annotations, const std::string& label, int left, int middle, int room) {
    const int line = sheet.pixels(20);
    int y = middle - line * static_cast<int>(annotations.keys.size()) / 2;
    const Sheet::Paragraph name = sheet.fit(label, label_size, room, 2);
    sheet.paragraph(left, y + sheet.pixels(8) - sheet.leading(name.size) * std::ssize(name.lines), name);
    for (auto key = annotations.keys.rbegin(); key != annotations.keys.rend(); ++key, y += line) {
        sheet.box(left, y, sheet.pixels(14), sheet.pixels(14), key->colour);
        sheet.paragraph(left + sheet.pixels(19), y + sheet.pixels(11),
                        sheet.fit(key->text, label_size, room - sheet.pixels(19)));
    }
}

void add_frame_bar(Sheet& sheet, const Frame& frame, const Annotations& annotations, const FrameWords& words, int left,
                   int middle, int height, int name_room) {
    const std::vector<std::uint32_t>& palette = frame.palette;
    auto bar = detail::field_bar(
        frame.scale, annotations.scale, std::clamp(height / sheet.unit / 24, 3.0, 9.0), [&](double share) {
            return palette[std::min(static_cast<std::size_t>(share * static_cast<double>(palette.size())),
                                    palette.size() - 1)];
        });
    bar.name = frame.scale_name.empty() ? words.label : frame.scale_name;
    if (annotations.scale.of_second_field && !words.second_label.empty()) bar.name = words.second_label;
    if (annotations.scale.logarithmic) bar.name += ", log scale";
    // Long numbers first shrink, and then give way to the two ends.
    const auto overflows = [&] { return left + bar.width(sheet) > sheet.figure.width; };
    while (overflows() && bar.text_size > 10) --bar.text_size;
    if (overflows() && bar.ticks.size() > 2) bar.ticks.resize(2);
    while (overflows() && bar.text_size > 6) --bar.text_size;
    bar.draw(sheet, left, middle - height / 2, height, name_room);
}

}  // namespace

std::array<int, 2> frame_size_within(const FigureStyle& style) {
    const Sheet sheet(style);
    const FrameLayout layout(style, 0);
    const int width = style.width - layout.beside;
    const int height =
        style.height > 0 ? style.height - layout.header(sheet) - layout.footer(sheet) : std::min(width * 5 / 4, 8192);
    if (std::min(width, height) < std::max(7 * style.text_pixels, 16.0))
        throw Error("the figure is too small for its text: make it larger, or the text smaller");
    if (std::max(width, height) > 8192) throw Error("a frame has at most 8192 dots a side: take fewer dots per inch");
    return {width, height};
}

Figure annotated_frame_figure(const Frame& frame, const Annotations& annotations, const FrameWords& words,
                              const FigureStyle& style) {
    Sheet sheet(style);
    FrameLayout layout(style, frame.width);
    Figure& figure = sheet.figure;
    figure.width = frame.width + layout.beside;
    figure.title = words.title.value_or(frame_title(annotations.snapshot.step.value_or(0), words.label, frame.caption));
    const int left = sheet.pixels(layout.fitted ? 2 : 12);
    const double room = figure.width - 1.5 * left;
    const Sheet::Paragraph title =
        sheet.fit(figure.title, layout.fitted ? Sheet::text_size : 15, room, layout.title_lines);
    const Sheet::Paragraph subtitle = sheet.fit(style.subtitle ? subtitle_of(annotations.notes, words.time) : "",
                                                label_size, room, layout.subtitle_lines);

    // With a width alone, the figure is only as high as what it holds.
    const bool is_trimmed = layout.fitted && style.height == 0;
    const auto [first, end] = is_trimmed ? rows_in_use(sheet, frame) : std::pair(0, frame.height);
    if (is_trimmed) {
        layout.title_lines = static_cast<int>(title.lines.size());
        layout.subtitle_lines = static_cast<int>(subtitle.lines.size());
    }
    const int top = layout.header(sheet);
    const int bottom = top + end - first;
    figure.height = bottom + layout.footer(sheet);
    figure.shapes.emplace_back(image_of(frame, first, end, top, sheet.rule()));
    sheet.paragraph(left, sheet.pixels(layout.fitted ? 13 : 23), title);
    add_frame_axes(sheet, frame, annotations, top - first);
    sheet.paragraph(left, bottom + sheet.pixels(13), subtitle, semigrid::detail::muted_ink);

    const Range rows = rows_of_domain(frame);
    const int beside = frame.width + sheet.pixels(layout.fitted ? 4 : 10);
    const int height = std::min(std::clamp(static_cast<int>(rows.width()), sheet.pixels(90), sheet.pixels(440)),
                                std::max(end - first - sheet.pixels(12), 1));
    const int middle =
        std::max(top - first + static_cast<int>(rows.low + rows.high) / 2, top + sheet.pixels(6) + height / 2);
    if (style.colour_bar && !annotations.keys.empty()) {
        add_keys(sheet, annotations, words.label, beside, middle, figure.width - beside);
    } else if (style.colour_bar && !frame.palette.empty() && !frame.scale.empty()) {
        add_frame_bar(sheet, frame, annotations, words, beside, middle, height, 2 * (middle - top) + sheet.pixels(8));
    }
    return style.black_and_white ? in_greys(std::move(figure)) : std::move(figure);
}

Figure frame_figure(const Frame& frame, const std::string& label, Index step) {
    // Its caption ends in the notes, if it has any.
    const std::size_t notes = frame.caption.find("; ");
    Annotations annotations{.snapshot = {.step = step}};
    if (notes != std::string::npos) annotations.notes = {frame.caption.substr(notes + 2)};
    return annotated_frame_figure(frame, annotations,
                                  {.label = label, .title = frame_title(step, label, frame.caption.substr(0, notes))});
}

}  // namespace semigrid::insitu
