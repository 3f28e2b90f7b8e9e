#include <fmt/format.h>
#include <fmt/ranges.h>

#include <bit>

#include <semigrid/algorithms/insitu/render/detail/canvas.hpp>
#include <semigrid/algorithms/insitu/render/detail/colour_map.hpp>
#include <semigrid/algorithms/insitu/render/detail/frame_renderer.hpp>
#include <semigrid/algorithms/insitu/render/detail/sampler.hpp>
#include <semigrid/algorithms/insitu/render/marching_cubes.hpp>

namespace semigrid::insitu {
namespace {

using detail::dot;

constexpr std::size_t most_surfaces = 8;
constexpr auto as_surface = detail::ColourMap::Use::surface;

/// A surface at a pixel, as a key of the canvas: 22 bits of depth, 10 of light, and the upper half of a double that
/// decides its colour.
struct SurfacePixel {
    std::uint64_t key;

    /// Depth and light are from 0 to 1.
    static SurfacePixel of(double depth, double light, double value) {
        const auto far = static_cast<std::uint64_t>(std::clamp(depth, 0.0, 1.0) * ((1 << 22) - 2));
        const auto lit = static_cast<std::uint64_t>(std::min(light, 1.0) * 1023);
        const double canonical = std::isnan(value) ? std::numeric_limits<double>::quiet_NaN() : value;
        return {far << 42 | lit << 32 | std::bit_cast<std::uint64_t>(canonical) >> 32};
    }
    double light() const { return static_cast<double>(key >> 32 & 1023) / 1023; }
    double value() const { return std::bit_cast<double>(key << 32); }
};

/// From the upper left, on whichever side is seen.
double diffuse_light(Vector normal) {
    const double largest = std::max({std::abs(normal[0]), std::abs(normal[1]), std::abs(normal[2])});
    for (double& part : normal) part /= largest;  // so that its square neither overflows nor vanishes
    constexpr Vector light{0.36, 0.48, 0.8};
    const double facing = dot(normal, light) / std::sqrt(dot(normal, normal)) * (normal[2] < 0 ? -1 : 1);
    const bool field_is_flat = std::isnan(facing);
    return field_is_flat ? 0.7 : std::max(facing, 0.0);
}

std::uint32_t shaded(std::uint32_t colour, double diffuse) {
    double gloss = diffuse;
    for (int k = 0; k < 5; ++k) gloss *= gloss;
    std::uint32_t result = 0;
    for (const int shift : {16, 8, 0}) {
        const double level = (colour >> shift & 255) * (0.3 + 0.75 * diffuse) + 45 * gloss;
        result |= static_cast<std::uint32_t>(std::min(level, 255.0)) << shift;
    }
    return result;
}

std::uint32_t half_and_half(std::uint32_t a, std::uint32_t b) { return ((a & 0xfefefe) + (b & 0xfefefe)) / 2; }

/// Calls visit(column, row, the corners' weights) for the pixels of a triangle on the screen. Corners are rounded to
/// 1/256 of a pixel, so the tests of two triangles on their common edge are exact.
template <class Visit>
void for_each_pixel(const std::array<Vector, 3>& corners, const detail::Camera& camera, Visit visit) {
    std::array<Index, 3> x{};
    std::array<Index, 3> y{};
    for (int k = 0; k < 3; ++k) {
        if (std::isnan(corners[k][0])) return;
        x[k] = static_cast<Index>(corners[k][0] * 256);
        y[k] = static_cast<Index>(corners[k][1] * 256);
    }
    const Index area = (x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0]);
    if (area == 0) return;
    const Index right = std::min<Index>(std::ranges::max(x) / 256, camera.width() - 1);
    const Index bottom = std::min<Index>(std::ranges::max(y) / 256, camera.height() - 1);
    for (Index row = (std::ranges::min(y) + 255) / 256; row <= bottom; ++row) {
        for (Index column = (std::ranges::min(x) + 255) / 256; column <= right; ++column) {
            const auto side = [&](int a, int b) {
                const Index twice = (x[b] - x[a]) * (256 * row - y[a]) - (256 * column - x[a]) * (y[b] - y[a]);
                return area > 0 ? twice : -twice;
            };
            const std::array sides{side(1, 2), side(2, 0), side(0, 1)};
            if ((sides[0] | sides[1] | sides[2]) < 0) continue;
            const double per_area = 1.0 / static_cast<double>(std::abs(area));
            visit(column, row, Vector{per_area * sides[0], per_area * sides[1], per_area * sides[2]});
        }
    }
}

class Isosurfaces : public detail::FrameRenderer {
public:
    Isosurfaces(std::vector<double> values, AnnotatedSink sink, const FrameStyle& style)
        : FrameRenderer(std::move(sink), style), values_(std::move(values)) {}

    void begin(const Scene& scene) override {
        if (std::ranges::min(scene.domain.end) < 2) throw Error("an isosurface needs a 3D field: draw a slice instead");
        if (values_.size() > most_surfaces) throw Error("a frame has at most 8 isosurfaces");
        if (values_.size() > 1 && !std::ranges::all_of(values_, [](double value) { return std::isfinite(value); }))
            throw Error("the values of isosurfaces must be finite");
        std::ranges::sort(values_);
        values_.erase(std::unique(values_.begin(), values_.end()), values_.end());
        if (values_.empty() && scene.range.width() > 0) values_ = {scene.range.low / 2 + scene.range.high / 2};
        look_at(scene);
        for (std::size_t k = 0; k < layer_count(); ++k) canvases_[k].begin(scene.comm, pixel_count());
    }

    bool shows(const Box& /*block*/, const Range& range) const override {
        return std::ranges::any_of(values_, [&](double value) { return range.low < value && value <= range.high; });
    }

    /// About in nanoseconds: for each point, and for each cut edge by the pixels that a cell covers. Half the cuts
    /// fall.
    double cost(const Block& block) const override {
        const std::size_t count = block.values.size();
        const double* const values = block.values.data();
        Index cuts = 0;
        for (const double value : values_) {
            for (const std::size_t step : {std::size_t{1}, block.axes[0].size(), count / block.axes[2].size()}) {
                for (std::size_t k = step; k < count; ++k)
                    cuts += int{values[k] < value} & int{values[k - step] >= value};
            }
        }
        const double cells_across = block.is_reduced() ? 2 : std::cbrt(static_cast<double>(block.box.points()));
        const double pixels = static_cast<double>(footprint(block.box).points()) / (cells_across * cells_across);
        return 500 + 2.0 * count * values_.size() + 2.0 * cuts * (60 + 2 * pixels);
    }

    void draw_with(const Block& block, const BlockExtras& extras, int thread) override {
        std::optional<detail::Sampler> second;
        if (extras.second != nullptr) second.emplace(*extras.second, nullptr, space());
        const auto& axes = space().axes;
        for (std::size_t k = 0; k < values_.size(); ++k) {
            triangulate(extras.gaps != nullptr ? extras.gaps->filled : block, values_[k],
                        {axes[0].places(), axes[1].places(), axes[2].places()}, [&](const Triangle& triangle) {
                            rasterize(triangle, extras.gaps, second, canvases_[k], thread);
                        });
        }
    }

    void end(const Scene& scene) override {
        Layers layers;
        for (std::size_t k = 0; k < layer_count(); ++k) layers.push_back(canvases_[k].composite());
        Frame frame;
        Annotations annotations;
        if (context().has_second_field) {
            colour_by_second_field(scene, layers, frame, annotations);
        } else if (values_.size() > 1) {
            colour_by_surface(layers, frame, annotations);
        } else {
            colour_by_height(layers, frame, annotations);
        }
        frame.caption = values_.empty() ? "no isosurface, as the field is constant"
                                        : fmt::format("isosurface{} at {:g}", values_.size() > 1 ? "s" : "",
                                                      fmt::join(values_, ", "));
        finish_frame(scene, std::move(frame), std::move(annotations));
    }

private:
    /// Each surface's nearest pixels.
    using Layers = std::vector<DenseVector<std::uint64_t>>;

    std::size_t layer_count() const { return std::max<std::size_t>(values_.size(), 1); }

    void rasterize(const Triangle& triangle, const BlockGaps* gaps, const std::optional<detail::Sampler>& second,
                   detail::Canvas& canvas, int thread) const {
        std::array<Vector, 3> corners{};
        for (int k = 0; k < 3; ++k) corners[k] = camera().to_screen(triangle[k].position);
        for_each_pixel(corners, camera(), [&](Index column, Index row, const Vector& weight) {
            const auto blend = [&](Vector Vertex::*part) {
                Vector sum{};
                for (int k = 0; k < 3; ++k)
                    sum[k] = dot(weight, {(triangle[0].*part)[k], (triangle[1].*part)[k], (triangle[2].*part)[k]});
                return sum;
            };
            const Vector place = blend(&Vertex::position);
            if (gaps != nullptr && detail::lies_in_gap(*gaps, space(), place)) return;
            const double depth = dot(weight, {corners[0][2], corners[1][2], corners[2][2]}) / camera().depth();
            const double light = diffuse_light(camera().turned(blend(&Vertex::gradient)));
            canvas.put(row * camera().width() + column,
                       SurfacePixel::of(depth, light, second ? (*second)(place) : place[2]).key, thread);
        });
    }

    /// The farthest surface at a pixel is opaque, and each nearer one lets half through.
    template <class ColourOf>
    static std::vector<std::uint32_t> paint(const Layers& layers, ColourOf colour_of) {
        std::vector<std::pair<std::uint64_t, std::size_t>> seen;
        return detail::collect(layers.front().layout(), [&](Slot slot) -> std::uint32_t {
            seen.clear();
            for (std::size_t k = 0; k < layers.size(); ++k) {
                if (layers[k][slot] != detail::Canvas::nothing) seen.emplace_back(layers[k][slot], k);
            }
            if (seen.empty()) return 0;
            std::ranges::sort(seen, std::greater{});
            std::optional<std::uint32_t> behind;
            for (const auto& [key, surface] : seen) {
                const SurfacePixel pixel{key};
                const std::uint32_t colour = shaded(colour_of(surface, pixel.value()), pixel.light());
                behind = behind ? half_and_half(*behind, colour) : colour;
            }
            return detail::opaque_alpha | behind.value_or(0);
        });
    }

    void colour_by_second_field(const Scene& scene, const Layers& layers, Frame& frame,
                                Annotations& annotations) const {
        detail::DrawnValues drawn;
        for (const DenseVector<std::uint64_t>& layer : layers) {
            for (const std::uint64_t key : layer.local()) {
                if (key != detail::Canvas::nothing) drawn.take(SurfacePixel{key}.value());
            }
        }
        drawn = scene.comm.all_reduce<detail::DrawnValues>(drawn);
        // A constant differs from itself by the key's rounding, which must not be spread over the palette.
        Range span = drawn.range;
        if (!span.empty() && span.width() < 0x1p-18 * std::abs(span.high)) drawn.range = span = {span.high, span.high};
        const detail::ColourMap colours(style(), span, drawn, as_surface);
        frame.pixels = paint(layers, [&](std::size_t, double value) {
            return std::isnan(value) ? detail::missing_colour : colours.colour(value);
        });
        colours.describe(frame, annotations);
        frame.scale_name = std::string("second field");
        annotations.scale.of_second_field = true;
        if (drawn.has_missing) annotations.notes.emplace_back("grey: missing");
    }

    /// Evenly through the palette, whatever the values.
    void colour_by_surface(const Layers& layers, Frame& frame, Annotations& annotations) const {
        const bool both_signs = values_.front() < 0 && values_.back() > 0;
        const Palette usual = both_signs ? Palette::diverging : Palette::sea;
        const Range numbers{0, values_.size() - 1.0};
        const detail::ColourMap colours({.palette = style().palette == Palette::automatic ? usual : style().palette},
                                        numbers, {}, as_surface);
        // The ends of a palette are too dark or too pale to tell from the shading.
        for (std::size_t k = 0; k < values_.size(); ++k) {
            annotations.keys.push_back(
                {colours.colour(0.1 * numbers.high + 0.75 * static_cast<double>(k)), fmt::format("{:g}", values_[k])});
        }
        frame.pixels = paint(layers, [&](std::size_t surface, double) { return annotations.keys[surface].colour; });
    }

    void colour_by_height(const Layers& layers, Frame& frame, Annotations& annotations) const {
        const detail::SpaceAxis& z = space().axes[2];
        const auto [low, high] = std::minmax({z.first(), z.last()});
        FrameStyle of_heights = style();
        of_heights.logarithmic = z.is_logarithmic();
        if (of_heights.palette == Palette::automatic) of_heights.palette = Palette::sea;
        const detail::ColourMap colours(of_heights, {low, high}, {{low, high}}, as_surface);
        colours.describe(frame, annotations);
        frame.scale_name = z.title();
        annotations.scale.upside_down = z.coordinate().down;
        if (z.coordinate().down) std::ranges::reverse(frame.palette);  // so that deep is dark
        std::vector<std::uint32_t> by_height(1024);
        for (std::size_t k = 0; k < by_height.size(); ++k)
            by_height[k] = frame.palette[colours.level(z.reading_at((k + 0.5) / by_height.size()))];
        const double per_unit = by_height.size() / z.extent();
        frame.pixels = paint(layers, [&](std::size_t, double height) {
            return by_height[static_cast<std::size_t>(std::clamp(height * per_unit, 0.0, by_height.size() - 1.0))];
        });
    }

    std::vector<double> values_;
    std::array<detail::Canvas, most_surfaces> canvases_;
};

}  // namespace

std::unique_ptr<Renderer> isosurfaces(std::vector<double> values, AnnotatedSink sink, const FrameStyle& style) {
    return std::make_unique<Isosurfaces>(std::move(values), std::move(sink), style);
}

std::unique_ptr<Renderer> isosurface(std::optional<double> value, FrameSink sink, const Picture& picture) {
    return isosurfaces(value ? std::vector{*value} : std::vector<double>{},
                       detail::folding_annotations(std::move(sink)), {picture});
}

}  // namespace semigrid::insitu
