#include <semigrid/algorithms/insitu/render/detail/axes.hpp>

#include <semigrid/primitives/model/picture/ticks.hpp>

namespace semigrid::insitu::detail {
namespace {

struct AxisTick {
    double share;
    std::string text;
};

std::vector<AxisTick> ticks_along(const SpaceAxis& axis, double intervals) {
    const auto [low, high] = std::minmax({axis.first(), axis.last()});
    if (axis.counts_points()) intervals = std::min(intervals, high);
    intervals = std::max(intervals, 1.0);
    const std::vector<double> round =
        axis.is_logarithmic() ? logarithmic_ticks(low, high, intervals) : linear_ticks(low, high, intervals);
    std::vector<AxisTick> ticks;
    for (const double value : round.size() > 1 ? round : std::vector{low, high})
        ticks.push_back({axis.share_of(value), number_text(value, round.size() > 1 ? 12 : digits_for(low, high) + 1)});
    return ticks;
}

double widest_label(const std::vector<AxisTick>& ticks, double text_pixels) {
    double widest = 0;
    for (const AxisTick& tick : ticks) widest = std::max(widest, label_width(tick.text, text_pixels));
    return widest;
}

/// An edge of the domain on the screen, and the direction in which its labels lie.
struct OuterEdge {
    Vector from, along, outward;
    double length;

    bool is_steep() const { return std::abs(along[1]) > 2 * std::abs(along[0]); }

    /// How far the middle of a label must be from a line along the edge, if it is not to cross it.
    double reach_of(double width, double height) const {
        return (std::abs(outward[0]) * width + std::abs(outward[1]) * height) / 2;
    }
    Frame::Label label(double share, double away, std::string text) const {
        return {from[0] + share * along[0] + away * outward[0], from[1] + share * along[1] + away * outward[1],
                std::move(text)};
    }
};

/// Of the four along an axis, the lowest on the screen, or the leftmost if they are upright.
OuterEdge outer_edge(const Camera& camera, const Vector& extent, int axis) {
    const auto on_screen = [&](int corner) { return camera.to_screen(corner_of({}, extent, corner)); };
    OuterEdge edge{on_screen(0), {}, {-1, 0, 0}, 0};
    for (int k = 0; k < 2; ++k) edge.along[k] = on_screen(1 << axis)[k] - edge.from[k];
    edge.length = std::hypot(edge.along[0], edge.along[1]);
    if (std::abs(edge.along[0]) >= 1) {
        const double scale = std::copysign(1 / edge.length, edge.along[0]);
        edge.outward = {-edge.along[1] * scale, edge.along[0] * scale, 0};
    }
    for (int corner = 0; corner < 8; ++corner) {
        if ((corner >> axis & 1) == 0 && dot(on_screen(corner), edge.outward) > dot(edge.from, edge.outward))
            edge.from = on_screen(corner);
    }
    return edge;
}

/// A slice covers half of its outline, which is therefore drawn again in front.
void add_outline(const Camera& camera, const Vector& extent, Frame& frame, Annotations& annotations) {
    const Vector away = camera.to_space({0, 0, 1});
    const bool face_on = std::ranges::count(away, 0.0) == 2;
    int nearest = 0;
    for (int axis = 0; axis < 3; ++axis) nearest |= int{away[axis] < 0} << axis;
    for (int axis = 0; axis < 3; ++axis) {
        for (int corner = 0; corner < 8; ++corner) {
            if ((corner >> axis & 1) != 0 || (!face_on && corner == (nearest & ~(1 << axis)))) continue;
            const Vector a = camera.to_screen(corner_of({}, extent, corner));
            const Vector b = camera.to_screen(corner_of({}, extent, corner | 1 << axis));
            frame.outline.push_back({a[0], a[1], b[0], b[1]});
            if (face_on && away[axis] == 0 && dot(corner_of({}, extent, corner), away) == 0)
                annotations.ticks.push_back(frame.outline.back());
        }
    }
}

void add_axis(const SpaceAxis& axis, const OuterEdge& edge, double text, Frame& frame, Annotations& annotations) {
    const double tick_length = 0.4 * text;
    const double gap = 0.3 * text;
    // Neighbouring labels clear each other either side by side or one above the other.
    const double widest = widest_label(ticks_along(axis, 8), text);
    const double room =
        std::max(std::abs(edge.along[0]) / (widest + 0.7 * text), std::abs(edge.along[1]) / (1.3 * text));
    const std::vector<AxisTick> ticks = ticks_along(axis, std::min({room, edge.length / (1.6 * text), 10.0}));
    for (const AxisTick& tick : ticks) {
        const Frame::Label foot = edge.label(tick.share, 0, "");
        const Frame::Label tip = edge.label(tick.share, tick_length, "");
        annotations.ticks.push_back({foot.x, foot.y, tip.x, tip.y});
        const double width = label_width(tick.text, text);
        const Frame::Label label =
            edge.label(tick.share, tick_length + gap + edge.reach_of(width, 0.8 * text), tick.text);
        const auto touches = [&](const Frame::Label& other) {
            return std::abs(other.x - label.x) < (width + label_width(other.text, text)) / 2 + gap &&
                   std::abs(other.y - label.y) < 0.9 * text;
        };
        if (std::ranges::none_of(frame.labels, touches)) frame.labels.push_back(label);
    }
    const std::string title = axis.title();
    const double width = label_width(title, text);
    const double beyond_labels = tick_length + 2 * gap + 2 * edge.reach_of(widest_label(ticks, text), 0.8 * text);
    if (edge.is_steep()) {
        annotations.upward_labels.push_back(edge.label(0.5, beyond_labels + edge.reach_of(text, width), title));
    } else {
        Frame::Label label = edge.label(0.5, beyond_labels + edge.reach_of(width, 1.2 * text), title);
        // What it may not go to the side, it goes down.
        const double overhang = std::max({width / 2 - label.x, label.x + width / 2 - frame.width, 0.0});
        label.x += label.x < width / 2 ? overhang : -overhang;
        label.y = std::min(label.y + overhang * std::abs(edge.along[1] / edge.along[0]), frame.height - 0.4 * text);
        frame.labels.push_back(std::move(label));
    }
}

}  // namespace

double label_width(const std::string& text, double text_pixels) {
    const auto starts_character = [](char byte) { return (byte & 0xc0) != 0x80; };
    return 0.57 * text_pixels * static_cast<double>(std::ranges::count_if(text, starts_character));
}

Margins margins_for_axes(const Space& space, const FrameStyle& style, std::optional<int> slice_axis) {
    const double text = style.text_pixels;
    if (!(text >= 1 && text <= 8192)) throw Error("a frame's text has 1 to 8192 pixels");
    const auto widest = [&](int axis) { return widest_label(ticks_along(space.axes[axis], 10), text); };
    const double upright = widest(slice_axis == 2 ? 1 : 2);
    const double level = slice_axis ? widest(slice_axis == 0 ? 1 : 0) : std::max(widest(0), widest(1));
    const double width = style.picture.width;
    const double height = style.picture.height;
    return {std::min(std::max(upright, slice_axis ? 0 : level - text) + 2.6 * text, width / 3),
            std::min(slice_axis ? level / 2 + 0.2 * text : level + 0.6 * text, width / 6),
            std::min(0.8 * text, height / 16), std::min(3.2 * text, height / 4)};
}

void add_axes(const Space& space, const Camera& camera, double text_pixels, Frame& frame, Annotations& annotations) {
    add_outline(camera, space.extent(), frame, annotations);
    for (const int axis : {2, 0, 1}) {
        const OuterEdge edge = outer_edge(camera, space.extent(), axis);
        if (edge.length >= 1) add_axis(space.axes[axis], edge, text_pixels, frame, annotations);
    }
}

}  // namespace semigrid::insitu::detail
