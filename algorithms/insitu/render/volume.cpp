// Each ray has its samples at the same places however the field is divided. A block turns its run of them into one
// fragment, and the rank that has the pixel's row lays the fragments over each other by depth.
#include <semigrid/algorithms/insitu/render/detail/camera.hpp>
#include <semigrid/algorithms/insitu/render/detail/canvas.hpp>
#include <semigrid/algorithms/insitu/render/detail/sampler.hpp>
#include <semigrid/primitives/parallel/exchange.hpp>

namespace semigrid::insitu {
namespace {

/// Red, green and blue, multiplied by the alpha that follows.
using Rgba = std::array<float, 4>;

void composite_under(Rgba& front, const Rgba& back) {
    const float through = 1 - front[3];
    for (int k = 0; k < 4; ++k) front[k] += through * back[k];
}

struct Fragment {
    std::uint32_t pixel;
    std::uint32_t first_sample;
    Rgba colour;
};

class Volume : public Renderer {
public:
    Volume(FrameSink sink, const Picture& picture, const Opacity& opacity)
        : sink_(std::move(sink)), picture_(picture), opacity_(opacity) {}

    void begin(const Scene& scene) override {
        if (std::ranges::min(scene.domain.end) < 2) throw Error("a volume needs a 3D field: draw a slice instead");
        if (!(opacity_.density > 0 && opacity_.density < 1e9)) throw Error("the density of a volume must be above 0");
        domain_ = scene.domain;
        camera_ = detail::Camera(picture_, domain_);
        scale_ = detail::PaletteScale(scene.range);
        fragments_ = std::vector<ThreadFragments>(omp_get_max_threads());
        step_ = camera_.to_field({0, 0, 1});
        const double length = std::sqrt(detail::dot(step_, step_));
        Vector real_step{};
        double longest = 0;
        for (int k = 0; k < 3; ++k) {
            step_[k] *= 0.75 / length;
            real_step[k] = step_[k] * picture_.spacing[k];
            longest = std::max(longest, picture_.spacing[k] * static_cast<double>(domain_.size(k)));
        }
        const double deepest = opacity_.density * 10 / longest * std::sqrt(detail::dot(real_step, real_step));
        for (int level = 0; level < 256; ++level) {
            const std::array strength{level, 255 - level, std::abs(2 * level - 255)};
            const double share = std::max(strength[static_cast<int>(opacity_.shows)] - clear, 0) / (255.0 - clear);
            depths_[level] = static_cast<float>(deepest * share * share);
            colours_[level] = colour_of(level, 1);
        }
    }

    bool shows(const Box& /*block*/, const Range& range) const override {
        return !range.empty() && depths_[scale_(range.low)] + depths_[scale_(range.high)] > 0;
    }

    double cost(const Block& block) const override {
        const double across = std::cbrt(static_cast<double>(block.box.points()));
        return 1.0 * camera_.footprint(block.box).points() * (3 + (block.is_reduced() ? 2 : across));
    }

    void draw(const Block& block, int thread) override {
        const detail::Sampler sample(block);
        const Box pixels = camera_.footprint(block.box);
        for (Index y = pixels.begin[1]; y < pixels.end[1]; ++y) {
            for (Index x = pixels.begin[0]; x < pixels.end[0]; ++x) {
                const Vector origin = camera_.behind(x, y);
                const auto [first, end] = samples_in(block.box, origin);
                const auto level_at = [&](double k) {
                    const double value =
                        sample({origin[0] + k * step_[0], origin[1] + k * step_[1], origin[2] + k * step_[2]});
                    return std::isnan(value) ? missing : scale_(value);
                };
                Rgba colour{};
                if (!block.is_reduced()) {
                    for (double k = first; k < end && colour[3] < 0.998F; ++k)
                        composite_under(colour, colours_[level_at(k)]);
                } else if (first < end) {  // the field is smooth here, so two samples stand for all
                    const double samples = end - first;
                    for (const double share : {0.25, 0.75}) {
                        const int level = level_at(first + samples * share - 0.5);
                        composite_under(colour, colour_of(level, samples / 2));
                    }
                }
                if (colour[3] == 0) continue;
                fragments_[thread].items.push_back(
                    {static_cast<std::uint32_t>(y * picture_.width + x), static_cast<std::uint32_t>(first), colour});
            }
        }
    }

    void end(const Scene& scene) override {
        Frame frame = camera_.empty_frame();
        frame.pixels = composite(scene.comm);
        frame.palette = detail::palette();
        frame.scale = scene.range;
        frame.caption = "volume";
        sink_(scene, frame);
    }

private:
    static constexpr int clear = 64;
    static constexpr int missing = 256;
    struct alignas(64) ThreadFragments {
        Buffer<Fragment> items;
    };

    Rgba colour_of(int level, double samples) const {
        if (depths_[level] == 0) return {};
        const float alpha = 1 - std::exp(-depths_[level] * static_cast<float>(samples));
        const auto part = [&](int shift) { return static_cast<float>(palette_[level] >> shift & 255) / 255 * alpha; };
        return {part(16), part(8), part(0), alpha};
    }

    /// Two blocks compute the crossing of their common face alike, so each sample is in exactly one.
    std::pair<double, double> samples_in(const Box& block, const Vector& origin) const {
        double first = 0;
        double end = std::numeric_limits<double>::infinity();
        for (int k = 0; k < 3; ++k) {
            const double low = static_cast<double>(block.begin[k]) - origin[k];
            const double high = static_cast<double>(std::min(block.end[k], domain_.end[k] - 1)) - origin[k];
            if (std::abs(step_[k]) < 1e-12) {
                if (low > 0 || high <= 0) return {0, 0};
                continue;
            }
            first = std::max(first, std::min(low / step_[k], high / step_[k]));
            end = std::min(end, std::max(low / step_[k], high / step_[k]));
        }
        return {std::ceil(first), std::ceil(end)};
    }

    std::vector<std::uint32_t> composite(const Communicator& comm) {
        const auto row_of = [&](const Fragment& fragment) { return static_cast<int>(fragment.pixel / picture_.width); };
        Buffer<Fragment> all = std::move(fragments_[0].items);
        for (ThreadFragments& some : fragments_) all.append(std::exchange(some.items, {}));
        all = deliver(comm, std::move(all), [&](const Fragment& fragment) { return row_of(fragment) % comm.size(); });
        const auto rows = pack(
            all.size(), picture_.height, [&](std::size_t k) { return row_of(all[k]); },
            [&](std::size_t k) { return all[k]; });
        std::vector<Buffer<std::array<std::uint32_t, 2>>> coloured(rows.count());
        parallel_tasks(rows.count(), threads_for(all.size(), 1 << 14), [&](std::size_t y, int) {
            const std::span<const Fragment> row = rows[y];
            if (row.empty()) return;
            auto pixels = pack(
                row.size(), picture_.width,
                [&](std::size_t k) { return static_cast<int>(row[k].pixel - y * picture_.width); },
                [&](std::size_t k) { return row[k]; });
            for (std::size_t x = 0; x < pixels.count(); ++x) {
                const std::span ray(pixels.items.data() + pixels.offsets[x], pixels[x].size());
                if (ray.empty()) continue;
                std::ranges::sort(ray, {}, &Fragment::first_sample);
                Rgba colour{};
                for (const Fragment& fragment : ray) composite_under(colour, fragment.colour);
                const auto byte = [&](int k) {
                    return static_cast<std::uint32_t>(std::min(colour[k], 1.0F) * 255.99F);
                };
                coloured[y].push_back({ray[0].pixel, byte(3) << 24 | byte(0) << 16 | byte(1) << 8 | byte(2)});
            }
        });
        for (std::size_t y = 1; y < coloured.size(); ++y) coloured[0].append(coloured[y]);
        return detail::collect(comm, Index{picture_.width} * picture_.height, std::move(coloured[0]));
    }

    FrameSink sink_;
    Picture picture_;
    Opacity opacity_;
    Box domain_;
    detail::Camera camera_;
    detail::PaletteScale scale_;
    Vector step_{};
    const std::vector<std::uint32_t>& palette_ = detail::palette();
    std::array<float, missing + 1> depths_{};
    std::array<Rgba, missing + 1> colours_{};
    std::vector<ThreadFragments> fragments_;
};

}  // namespace

std::unique_ptr<Renderer> volume(FrameSink sink, const Picture& picture, const Opacity& opacity) {
    return std::make_unique<Volume>(std::move(sink), picture, opacity);
}

}  // namespace semigrid::insitu
