#include <semigrid/io/pictures/spy_figure.hpp>

#include <algorithm>
#include <cmath>

#include <semigrid/io/pictures/detail/cell_scale.hpp>
#include <semigrid/io/text/strings.hpp>
#include <semigrid/primitives/model/picture/ticks.hpp>

namespace semigrid {
namespace {

using Anchor = Figure::Anchor;
using detail::Sheet;

/// Round numbers, counting from 1, at least `spacing` of the raster's pixels apart, and the first if there is room.
std::vector<Index> index_ticks(const Raster::Axis& axis, double spacing) {
    const Index first = axis.edges.front() + 1;
    const double least_step = spacing * static_cast<double>(axis.edges.back() - axis.edges.front()) / axis.pixels();
    const auto step = static_cast<Index>(std::min(round_step(std::max(least_step, 1.0)), 4e18));
    std::vector<Index> ticks{first};
    for (Index tick = (first / step + 1) * step; tick <= axis.edges.back(); tick += step) {
        if (ticks.size() == 1 && static_cast<double>(tick - first) < 0.7 * least_step) ticks.clear();
        ticks.push_back(tick);
    }
    return ticks;
}

void add_lines(const Panel& panel, Plot& plot) {
    const auto rule = [&](const Raster::Axis& axis, const std::vector<Index>& separators,
                          void (Plot::*line)(Index, Colour)) {
        const Index length = axis.edges.back() - axis.edges.front();
        // Lines under four pixels apart would hide the matrix, so only every so many are drawn.
        const Index most_lines = axis.pixels() / 4 + 1;
        const Index step = panel.grid <= 0 ? 0 : panel.grid * (length / panel.grid / most_lines + 1);
        for (Index k = 1; step > 0 && k <= length / step + 1; ++k)
            (plot.*line)((axis.edges.front() / step + k) * step, 0xbbbbbb);
        for (const Index at : separators) (plot.*line)(at, ink);
    };
    rule(plot.raster().rows, panel.row_lines, &Plot::row_line);
    rule(plot.raster().columns, panel.column_lines, &Plot::column_line);
}

/// For a screen, the plots keep their size and the figure grows around them. For a given width, margins are tight,
/// headings wrap, the categories go below, and the plots take the room that is left.
class Composer {
public:
    Composer(std::span<const Panel> panels, const SpyStyle& style)
        : panels_(panels), style_(style), fitted_(style.figure.width > 0), sheet_(style.figure), scale_(panels, style) {
        if (style.figure.colour_bar && scale_.is_graded()) bar_ = scale_.bar();
    }

    Figure compose() && {
        if (fitted_) fit_width();
        place_panels();
        const int below = sheet_.pixels(fitted_ ? 44 : 56) + (fitted_ ? categories_below(std::nullopt) : 0);
        if (fitted_) fit_height(top_ + below);
        int plot_height = 0;
        for (std::size_t k = 0; k < panels_.size(); ++k) {
            add_panel(panels_[k], places_[k]);
            plot_height = std::max(plot_height, zoomed(panels_[k].raster.rows));
        }
        Figure& figure = sheet_.figure;
        figure.height = std::max(top_ + plot_height + below, style_.figure.height);
        const Raster::Axis& last = panels_.back().raster.columns;
        const int right = places_.back().left + zoomed(last) + gap_after(last);
        if (fitted_) {
            if (bar_) bar_->draw(sheet_, right, top_, plot_height, plot_height + sheet_.pixels(30));
            categories_below(top_ + plot_height + sheet_.pixels(44));
            figure.width = style_.figure.width;
        } else {
            add_legend_beside(right + sheet_.pixels(12), plot_height);
        }
        return style_.figure.black_and_white ? in_greys(std::move(figure)) : std::move(figure);
    }

private:
    struct Place {
        int left;
        bool names_rows;
        int heading_left;
        Sheet::Paragraph title;
        Sheet::Paragraph subtitle;
    };

    int zoomed(const Raster::Axis& axis) const { return static_cast<int>(std::lround(zoom_ * axis.pixels())); }
    int label_width(const Raster::Axis& axis) const {
        return static_cast<int>(sheet_.width_of(with_commas(axis.edges.back())));
    }

    /// The last tick's label may reach beyond the plot.
    int gap_after(const Raster::Axis& columns) const {
        return std::max(label_width(columns) / 2 + sheet_.pixels(2), sheet_.pixels(fitted_ ? 10 : 20));
    }

    bool names_rows(std::size_t k) const {
        return !fitted_ || k == 0 || panels_[k].raster.rows.edges != panels_[k - 1].raster.rows.edges;
    }
    int gap_before(std::size_t k) const {
        return names_rows(k) ? sheet_.pixels(fitted_ ? 28 : 44) + label_width(panels_[k].raster.rows) : 0;
    }

    void set_zoom(double room, double pixels) {
        if (room < sheet_.pixels(30))
            throw Error("the figure is too small for its text: make it larger, or the text smaller");
        zoom_ = std::min(zoom_, room / pixels);
    }

    void fit_width() {
        double room = style_.figure.width - (bar_ ? bar_->width(sheet_) + sheet_.pixels(2) : 0);
        double pixels = 0;
        for (std::size_t k = 0; k < panels_.size(); ++k) {
            room -= gap_before(k) + gap_after(panels_[k].raster.columns);
            pixels += panels_[k].raster.columns.pixels();
        }
        zoom_ = std::numeric_limits<double>::infinity();
        set_zoom(room, pixels);
    }

    void fit_height(int margins) {
        const double room = style_.figure.height > 0 ? style_.figure.height - margins : 1.25 * style_.figure.width;
        for (const Panel& panel : panels_) set_zoom(room, panel.raster.rows.pixels());
    }

    void place_panels() {
        int end = 0;
        for (std::size_t k = 0; k < panels_.size(); ++k) {
            const Panel& panel = panels_[k];
            const int left = std::max(end + gap_before(k), k > 0 ? heading_end_ + sheet_.pixels(fitted_ ? 0 : 24) : 0);
            const int width = zoomed(panel.raster.columns);
            end = left + width + gap_after(panel.raster.columns);
            const std::string subtitle = style_.figure.subtitle ? panel.subtitle : "";
            // A narrow figure has no room to spare, so there the first heading starts at the edge.
            const int heading_left = fitted_ && k == 0 ? sheet_.pixels(2) : left;
            const int edge = k + 1 < panels_.size() ? end - sheet_.pixels(10) : style_.figure.width;
            const double room =
                fitted_ ? edge - heading_left : std::max(width, sheet_.pixels(420)) + sheet_.pixels(100);
            // The subtitle has numbers, which must not lose digits, so it takes the lines that it needs.
            constexpr int subtitle_lines = 12;
            const Place& place = places_.emplace_back(Place{
                left, names_rows(k), heading_left, sheet_.fit(panel.title, fitted_ ? 14 : 18, room, fitted_ ? 3 : 1),
                sheet_.fit(subtitle, Sheet::text_size, room, subtitle_lines)});
            for (const Sheet::Paragraph* heading : {&place.title, &place.subtitle}) {
                for (const std::string& line : heading->lines)
                    heading_end_ = std::max<int>(heading_end_, heading_left + sheet_.width_of(line, heading->size));
            }
            title_height_ = std::max(title_height_, height_of(place.title));
            subtitle_height_ = std::max(subtitle_height_, height_of(place.subtitle));
        }
        top_ = margin_above() + title_height_ + subtitle_height_ + sheet_.pixels(fitted_ ? 9 : 12);
    }

    int margin_above() const { return sheet_.pixels(fitted_ ? 0 : 12); }
    int height_of(const Sheet::Paragraph& heading) const {
        return static_cast<int>(heading.lines.size()) * (fitted_ ? sheet_.leading(heading.size) : sheet_.pixels(22));
    }

    void add_panel(const Panel& panel, const Place& place) {
        const Raster& raster = panel.raster;
        const int baseline = margin_above() + sheet_.pixels(fitted_ ? 13 : 18);
        sheet_.paragraph(place.heading_left, baseline, place.title);
        sheet_.paragraph(place.heading_left, baseline + title_height_, place.subtitle, detail::muted_ink);
        detail::add_cell_marks(sheet_.figure, raster, scale_, place.left, top_, zoom_);
        Plot plot(sheet_.figure, raster, place.left, top_, zoom_, sheet_.unit);
        add_lines(panel, plot);
        if (panel.overlay) panel.overlay(plot);
        sheet_.outline(place.left, top_, zoomed(raster.columns), zoomed(raster.rows));
        add_row_axis(raster.rows, place);
        add_column_axis(raster.columns, place.left, top_ + zoomed(raster.rows));
        sheet_.figure.title += (sheet_.figure.title.empty() ? "" : "; ") + panel.title;
    }

    double tick_place(const Raster::Axis& axis, Index tick) const {
        return std::floor(zoom_ * Plot::pixels_before(axis, tick - 1, 0.5) - (sheet_.rule() - 1) / 2.0);
    }

    void add_row_axis(const Raster::Axis& rows, const Place& place) {
        for (const Index tick : index_ticks(rows, sheet_.pixels(fitted_ ? 30 : 50) / zoom_)) {
            const double y = top_ + tick_place(rows, tick);
            sheet_.box(place.left - sheet_.pixels(6), y, sheet_.pixels(6) - sheet_.rule(), sheet_.rule());
            if (place.names_rows)
                sheet_.text(place.left - sheet_.pixels(9), y + sheet_.pixels(5), with_commas(tick), Anchor::end);
        }
        if (place.names_rows) {
            sheet_.upward_text(place.left - label_width(rows) - sheet_.pixels(fitted_ ? 15 : 18),
                               top_ + zoomed(rows) / 2.0, "row", sheet_.pixels(100));
        }
    }

    void add_column_axis(const Raster::Axis& columns, int left, int bottom) {
        for (const Index tick :
             index_ticks(columns, (sheet_.pixels(fitted_ ? 10 : 30) + label_width(columns)) / zoom_)) {
            const double x = left + tick_place(columns, tick);
            sheet_.box(x, bottom + sheet_.rule(), sheet_.rule(), sheet_.pixels(6) - sheet_.rule());
            sheet_.text(x, bottom + sheet_.pixels(21), with_commas(tick), Anchor::middle);
        }
        sheet_.text(left + zoomed(columns) / 2.0, bottom + sheet_.pixels(fitted_ ? 38 : 42), "column", Anchor::middle);
    }

    /// The categories, and then the note on them.
    std::vector<std::string> legend_items() const {
        std::vector<std::string> items = panels_.front().raster.categories;
        if (!items.empty() && !style_.legend_note.empty()) items.push_back(style_.legend_note);
        return items;
    }

    int item_width(const std::string& item) const {
        return sheet_.pixels(34) + static_cast<int>(sheet_.width_of(item));
    }

    void add_legend_item(int k, const Sheet::Paragraph& item, int left, int top) {
        const bool is_note = k == std::ssize(panels_.front().raster.categories);
        if (!is_note) sheet_.box(left, top, sheet_.pixels(14), sheet_.pixels(14), scale_.swatch(k));
        sheet_.paragraph(left + sheet_.pixels(is_note ? 0 : 21), top + sheet_.pixels(12), item,
                         is_note ? detail::muted_ink : ink);
    }

    /// Gives their height, and draws them if they have a place.
    int categories_below(std::optional<int> top) {
        const int line = sheet_.pixels(19);
        int height = 0;
        for (int k = 0, x = style_.figure.width; const std::string& item : legend_items()) {
            if (x + item_width(item) > style_.figure.width + sheet_.pixels(12)) {
                x = sheet_.pixels(2);
                height += line;
            }
            const Sheet::Paragraph lines =
                sheet_.fit(item, Sheet::text_size, style_.figure.width - sheet_.pixels(22), 4);
            if (top) add_legend_item(k++, lines, x, *top + height - line);
            height += std::max(static_cast<int>(lines.lines.size()) - 1, 0) * sheet_.leading(lines.size);
            x += item_width(item);
        }
        return height;
    }

    void add_legend_beside(int left, int plot_height) {
        Figure& figure = sheet_.figure;
        figure.width = std::max(left, heading_end_ + sheet_.pixels(16));
        int y = top_;
        for (int k = 0; const std::string& item : legend_items()) {
            add_legend_item(k++, {{item}, Sheet::text_size}, left, y);
            figure.width = std::max(figure.width, left + item_width(item));
            y += sheet_.pixels(22);
        }
        if (bar_) {
            if (y > top_) y += sheet_.pixels(16);
            const int height = std::max(top_ + plot_height - y, sheet_.pixels(200));
            bar_->draw(sheet_, left, y, height, height + sheet_.pixels(30));
            figure.width = std::max(figure.width, left + bar_->width(sheet_) + sheet_.pixels(16));
            y += height;
        }
        figure.height = std::max(figure.height, y + sheet_.pixels(20));
    }

    std::span<const Panel> panels_;
    const SpyStyle& style_;
    bool fitted_;
    Sheet sheet_;
    detail::CellScale scale_;
    std::optional<detail::ColourBar> bar_;
    std::vector<Place> places_;
    double zoom_ = 1;
    int top_ = 0;
    int title_height_ = 0;
    int subtitle_height_ = 0;
    int heading_end_ = 0;
};

}  // namespace

Figure spy_figure(std::span<const Panel> panels, const SpyStyle& style) {
    if (panels.empty()) throw Error("a figure needs a panel");
    return Composer(panels, style).compose();
}

}  // namespace semigrid
