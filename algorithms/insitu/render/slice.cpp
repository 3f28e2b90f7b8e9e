#include <fmt/format.h>

#include <bit>
#include <numeric>

#include <semigrid/algorithms/insitu/render/detail/canvas.hpp>
#include <semigrid/algorithms/insitu/render/detail/colour_map.hpp>
#include <semigrid/algorithms/insitu/render/detail/frame_renderer.hpp>
#include <semigrid/algorithms/insitu/render/detail/sampler.hpp>
#include <semigrid/primitives/model/picture/ticks.hpp>

namespace semigrid::insitu {
namespace {

/// A pixel's key is its value, as each is drawn once.
class Slice : public detail::FrameRenderer {
public:
    Slice(const SectionPlane& plane, AnnotatedSink sink, const FrameStyle& style)
        : FrameRenderer(std::move(sink), style), plane_(plane), axis_(plane.axis) {}

    void begin(const Scene& scene) override {
        if (axis_ < 0 || axis_ > 2) throw Error("the axis of a slice is 0, 1 or 2");
        domain_ = scene.domain;
        point_ = chosen_point();
        look_at(scene, {{axis_, point_}});
        canvas_.begin(scene.comm, pixel_count());
        drawn_.assign(omp_get_max_threads(), {});
    }

    bool shows(const Box& block, const Range& /*range*/) const override {
        return block.begin[axis_] <= point_ && point_ < block.end[axis_];
    }

    double cost(const Block& block) const override {
        return 10.0 * footprint(block.box).points() + 1.0 * block.values.size();
    }

    void draw_with(const Block& block, const BlockExtras& extras, int thread) override {
        const detail::Sampler sample(block, extras.gaps, space());
        const double across = space().axes[axis_].place_of(point_);
        const Vector low = space().place_of(block.box.begin);
        const Vector high = space().place_of(block.box.end);
        detail::DrawnValues drawn = at_points(block, sample);
        const Box pixels = footprint(block.box);
        for (Index y = pixels.begin[1]; y < pixels.end[1]; ++y) {
            for (Index x = pixels.begin[0]; x < pixels.end[0]; ++x) {
                Vector place = camera().behind(x, y);
                place[axis_] = across;
                const auto within = [&](int k) { return k == axis_ || (place[k] >= low[k] && place[k] < high[k]); };
                if (!within(0) || !within(1) || !within(2)) continue;
                const double value = sample(place);
                drawn.take(value);
                const double canonical = std::isnan(value) ? std::numeric_limits<double>::quiet_NaN() : value;
                canvas_.put(y * camera().width() + x, std::bit_cast<std::uint64_t>(canonical), thread);
            }
        }
        drawn_[thread] = detail::DrawnValues::add(drawn_[thread], drawn);
    }

    void end(const Scene& scene) override {
        const auto drawn = scene.comm.all_reduce<detail::DrawnValues>(
            std::accumulate(drawn_.begin(), drawn_.end(), detail::DrawnValues{}, detail::DrawnValues::add));
        const DenseVector<std::uint64_t> keys = canvas_.composite();
        const detail::ColourMap colours(style(), context().range_is_set ? scene.range : drawn.range, drawn,
                                        detail::ColourMap::Use::plane);
        Frame frame;
        frame.pixels = detail::collect(keys.layout(), [&](Slot slot) -> std::uint32_t {
            if (keys[slot] == detail::Canvas::nothing) return 0;
            const auto value = std::bit_cast<double>(keys[slot]);
            return detail::opaque_alpha |
                   (std::isnan(value) ? missing_at(keys.layout().index(slot)) : colours.colour(value));
        });
        frame.caption = caption();
        Annotations annotations;
        if (drawn.has_missing) annotations.notes.emplace_back(is_grey() ? "hatched: missing" : "grey: missing");
        colours.describe(frame, annotations);
        finish_frame(scene, std::move(frame), std::move(annotations));
    }

private:
    const Coordinate& coordinate() const { return context().coordinates[axis_]; }
    bool is_grey() const { return style().palette == Palette::grey; }

    Index chosen_point() const {
        const Index points = domain_.end[axis_];
        const std::vector<double>& at = coordinate().positions;
        if (plane_.point) {
            if (*plane_.point < 0 || *plane_.point >= points)
                throw Error(fmt::format("no slice at {0} = {1}: {0} goes from 0 to {2}", "xyz"[axis_], *plane_.point,
                                        points - 1));
            return context().reversed[axis_] ? points - 1 - *plane_.point : *plane_.point;
        }
        if (!plane_.position) return points / 2;
        const double wanted = *plane_.position;
        const auto [low, high] = at.empty() ? std::pair(0.0, points - 1.0) : std::minmax({at.front(), at.back()});
        const double slack = 1e-6 * std::max(-low, high);  // for positions in single precision
        if (!(wanted >= low - slack && wanted <= high + slack))
            throw Error(fmt::format("no slice at {0} = {1:g}: {0} goes from {2:g} to {3:g}", coordinate().name, wanted,
                                    low, high));
        if (at.empty()) return std::min<Index>(std::llround(wanted), points - 1);
        return std::ranges::min_element(at, {}, [&](double position) { return std::abs(position - wanted); }) -
               at.begin();
    }

    /// The extremes lie at the lattice's points, which no pixel's centre need hit.
    detail::DrawnValues at_points(const Block& block, const detail::Sampler& sample) const {
        const int u = (axis_ + 1) % 3;
        const int v = (axis_ + 2) % 3;
        detail::DrawnValues drawn;
        Point point{};
        point[axis_] = point_;
        for (const Index j : block.axes[v]) {
            for (const Index i : block.axes[u]) {
                point[u] = i;
                point[v] = j;
                if (i >= block.box.begin[u] && i < block.box.end[u] && j >= block.box.begin[v] && j < block.box.end[v])
                    drawn.take(sample(space().place_of(point)));
            }
        }
        return drawn;
    }

    std::uint32_t missing_at(Index pixel) const {
        if (!is_grey()) return detail::missing_colour;
        const auto stripe = static_cast<Index>(std::ceil(style().text_pixels / 13));
        return (pixel / camera().width() + pixel % camera().width()) / stripe % 7 == 0 ? 0x404040 : 0xffffff;
    }

    std::string caption() const {
        const Coordinate& along = coordinate();
        if (along.positions.empty())
            return domain_.end[axis_] > 1 ? fmt::format("slice at {} = {}", along.name, point_) : "";
        const bool has_units = !along.units.empty() && along.units != "1" && along.units != "index";
        const std::string units = along.is_longitude()  ? "°E"
                                  : along.is_latitude() ? "°N"
                                  : has_units           ? ' ' + along.units
                                                        : "";
        return fmt::format("slice at {} = {}{}", along.name, number_text(along.positions[point_], 7), units);
    }

    SectionPlane plane_;
    int axis_;
    Box domain_;
    Index point_ = 0;
    detail::Canvas canvas_;
    std::vector<detail::DrawnValues> drawn_;  // by thread
};

}  // namespace

std::optional<int> flat_axis(const Box& domain) {
    for (const int axis : {2, 0, 1}) {
        if (domain.size(axis) == 1) return axis;
    }
    return std::nullopt;
}

std::unique_ptr<Renderer> cross_section(const SectionPlane& plane, AnnotatedSink sink, const FrameStyle& style) {
    return std::make_unique<Slice>(plane, std::move(sink), style);
}

std::unique_ptr<Renderer> slice(int axis, std::optional<Index> position, FrameSink sink, const Picture& picture) {
    return cross_section({axis, position}, detail::folding_annotations(std::move(sink)), {picture});
}

}  // namespace semigrid::insitu
