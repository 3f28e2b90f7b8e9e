#include <fmt/core.h>

#include <semigrid/algorithms/insitu/render/detail/camera.hpp>
#include <semigrid/algorithms/insitu/render/detail/canvas.hpp>
#include <semigrid/algorithms/insitu/render/marching_cubes.hpp>

namespace semigrid::insitu {
namespace {

using detail::dot;

/// Lit from the upper left, on whichever side is seen.
std::uint32_t shaded(std::uint32_t colour, Vector normal) {
    const double largest = std::max({std::abs(normal[0]), std::abs(normal[1]), std::abs(normal[2])});
    for (double& part : normal) part /= largest;  // so that its square neither overflows nor vanishes
    constexpr Vector light{0.36, 0.48, 0.8};
    const double facing = dot(normal, light) / std::sqrt(dot(normal, normal)) * (normal[2] < 0 ? -1 : 1);
    const bool field_is_flat = std::isnan(facing);
    const double diffuse = field_is_flat ? 0.7 : std::max(facing, 0.0);
    double gloss = diffuse;
    for (int k = 0; k < 5; ++k) gloss *= gloss;
    std::uint32_t result = 0;
    for (const int shift : {16, 8, 0}) {
        const double level = (colour >> shift & 255) * (0.3 + 0.75 * diffuse) + 45 * gloss;
        result |= static_cast<std::uint32_t>(std::min(level, 255.0)) << shift;
    }
    return result;
}

class Isosurface : public Renderer {
public:
    Isosurface(std::optional<double> value, FrameSink sink, const Picture& picture)
        : value_(value), sink_(std::move(sink)), picture_(picture) {}

    void begin(const Scene& scene) override {
        if (std::ranges::min(scene.domain.end) < 2) throw Error("an isosurface needs a 3D field: draw a slice instead");
        if (!value_ && scene.range.width() > 0) value_ = scene.range.low / 2 + scene.range.high / 2;
        camera_ = detail::Camera(picture_, scene.domain);
        heights_ = {0, static_cast<double>(scene.domain.end[2] - 1)};
        height_scale_ = detail::PaletteScale(heights_);
        canvas_.begin(scene.comm, Index{picture_.width} * picture_.height);
    }

    bool shows(const Box& /*block*/, const Range& range) const override {
        return value_ && range.low < *value_ && *value_ <= range.high;
    }

    /// About in nanoseconds: for each point, and for each cut edge by the pixels that a cell covers. Half the cuts
    /// fall.
    double cost(const Block& block) const override {
        const std::size_t count = block.values.size();
        const double* const values = block.values.data();
        const double value = *value_;
        Index cuts = 0;
        for (const std::size_t step : {std::size_t{1}, block.axes[0].size(), count / block.axes[2].size()}) {
            for (std::size_t k = step; k < count; ++k) cuts += int{values[k] < value} & int{values[k - step] >= value};
        }
        const double cells_across = block.is_reduced() ? 2 : std::cbrt(static_cast<double>(block.box.points()));
        const double pixels =
            static_cast<double>(camera_.footprint(block.box).points()) / (cells_across * cells_across);
        return 500 + 2.0 * count + 2.0 * cuts * (60 + 2 * pixels);
    }

    void draw(const Block& block, int thread) override {
        triangulate(block, *value_, [&](const Triangle& triangle) { rasterize(triangle, thread); });
    }

    void end(const Scene& scene) override {
        Frame frame = camera_.empty_frame();
        frame.pixels = canvas_.composite();
        frame.palette = palette_;
        frame.scale = heights_;
        frame.scale_name = std::string("z");
        frame.caption = value_ ? fmt::format("isosurface at {:g}", *value_) : "no isosurface, as the field is constant";
        sink_(scene, frame);
    }

private:
    /// Corners are rounded to 1/256 of a pixel, so the tests of two triangles on their common edge are exact.
    void rasterize(const Triangle& triangle, int thread) {
        std::array<Index, 3> x{};
        std::array<Index, 3> y{};
        Vector depth{};
        for (int k = 0; k < 3; ++k) {
            const Vector p = camera_.to_screen(triangle[k].position);
            if (std::isnan(p[0])) return;
            x[k] = static_cast<Index>(p[0] * 256);
            y[k] = static_cast<Index>(p[1] * 256);
            depth[k] = p[2];
        }
        const Index area = (x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0]);
        if (area == 0) return;
        const auto across = [&](auto part) { return Vector{part(triangle[0]), part(triangle[1]), part(triangle[2])}; };
        const Index right = std::min<Index>(std::ranges::max(x) / 256, picture_.width - 1);
        const Index bottom = std::min<Index>(std::ranges::max(y) / 256, picture_.height - 1);
        for (Index row = (std::ranges::min(y) + 255) / 256; row <= bottom; ++row) {
            for (Index column = (std::ranges::min(x) + 255) / 256; column <= right; ++column) {
                const auto side = [&](int a, int b) {
                    const Index twice = (x[b] - x[a]) * (256 * row - y[a]) - (256 * column - x[a]) * (y[b] - y[a]);
                    return area > 0 ? twice : -twice;
                };
                const std::array sides{side(1, 2), side(2, 0), side(0, 1)};
                if ((sides[0] | sides[1] | sides[2]) < 0) continue;
                const double per_area = 1.0 / static_cast<double>(std::abs(area));
                const Vector weight{per_area * sides[0], per_area * sides[1], per_area * sides[2]};
                Vector gradient{};
                for (int k = 0; k < 3; ++k)
                    gradient[k] = dot(weight, across([k](const Vertex& v) { return v.gradient[k]; }));
                const double height = dot(weight, across([](const Vertex& v) { return v.position[2]; }));
                canvas_.put(row * picture_.width + column, static_cast<float>(dot(weight, depth)),
                            shaded(palette_[height_scale_(height)], camera_.turned(gradient)), thread);
            }
        }
    }

    std::optional<double> value_;
    FrameSink sink_;
    Picture picture_;
    detail::Camera camera_;
    detail::Canvas canvas_;
    Range heights_;
    detail::PaletteScale height_scale_;
    // Without the darkest colours, which would hide the shading.
    std::vector<std::uint32_t> palette_ = [] {
        std::vector<std::uint32_t> colours(256);
        for (int k = 0; k < 256; ++k) colours[k] = detail::palette()[64 + k * 3 / 4];
        return colours;
    }();
};

}  // namespace

std::unique_ptr<Renderer> isosurface(std::optional<double> value, FrameSink sink, const Picture& picture) {
    return std::make_unique<Isosurface>(value, std::move(sink), picture);
}

}  // namespace semigrid::insitu
