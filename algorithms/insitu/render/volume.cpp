// Each ray has its samples at the same places however the field is divided. A block turns its run of them into one
// fragment, and the rank that has the pixel's row lays the fragments over each other by depth.
#include <semigrid/algorithms/insitu/render/detail/canvas.hpp>
#include <semigrid/algorithms/insitu/render/detail/colour_map.hpp>
#include <semigrid/algorithms/insitu/render/detail/frame_renderer.hpp>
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

/// The step that all rays take from one sample to the next. Distances along them are in steps.
class RayStep {
public:
    RayStep() = default;
    explicit RayStep(const Vector& step) : step_(step), inverse_{1 / step[0], 1 / step[1], 1 / step[2]} {}

    Vector from(const Vector& origin, double distance) const {
        return {origin[0] + distance * step_[0], origin[1] + distance * step_[1], origin[2] + distance * step_[2]};
    }

    /// Where a ray is within a box. Two blocks compute the crossing of their common face alike.
    Range crossing(const Vector& origin, const Vector& low, const Vector& high) const {
        Range within{0, std::numeric_limits<double>::infinity()};
        for (int k = 0; k < 3; ++k) {
            if (step_[k] == 0) {
                if (low[k] > origin[k] || high[k] <= origin[k]) return {};
                continue;
            }
            const double a = (low[k] - origin[k]) * inverse_[k];
            const double b = (high[k] - origin[k]) * inverse_[k];
            within = {std::max(within.low, std::min(a, b)), std::min(within.high, std::max(a, b))};
        }
        return within;
    }

private:
    Vector step_{};
    Vector inverse_{};
};

/// A ray's samples are the middles of its steps from where it enters the domain, and the last step is cut short where
/// it leaves. So they move smoothly from pixel to pixel, and no bands show. This counts those before a distance from
/// the entry, on a ray that is `length` long within the domain.
double samples_before(double distance, double length) {
    const double whole_steps = std::floor(length);
    if (distance > (whole_steps + length) / 2) return whole_steps + 1;
    return std::clamp(std::ceil(distance - 0.5), 0.0, whole_steps);
}

/// How opaque a share of the scale is, from 0 to 1. `zero` is the share at which a signed field is 0.
double strength_at(double share, Opacity::Shows shows, std::optional<double> zero) {
    const auto beyond = [](double clear, double part) { return std::max(part - clear, 0.0) / (1 - clear); };
    if (!zero) return beyond(0.25, std::array{share, 1 - share, std::abs(2 * share - 1)}[static_cast<int>(shows)]);
    const bool positive = share > *zero;
    if (shows == (positive ? Opacity::Shows::low : Opacity::Shows::high)) return 0;
    // Each sign has its own reach, so that the weaker shows too, but not so much that noise would.
    const double reach = std::max(positive ? 1 - *zero : *zero, std::max(*zero, 1 - *zero) / 4);
    return beyond(0.1, std::abs(share - *zero) / reach);
}

class Volume : public detail::FrameRenderer {
public:
    Volume(AnnotatedSink sink, const FrameStyle& style, std::optional<Opacity::Shows> shows, double density)
        : FrameRenderer(std::move(sink), style), shows_(shows), density_(density) {}

    void begin(const Scene& scene) override {
        if (std::ranges::min(scene.domain.end) < 2) throw Error("a volume needs a 3D field: draw a slice instead");
        if (!(density_ > 0 && density_ < 1e9)) throw Error("the density of a volume must be above 0");
        look_at(scene);
        fragments_ = std::vector<ThreadFragments>(omp_get_max_threads());
        choose_step();
        choose_colours(scene);
    }

    bool shows(const Box& /*block*/, const Range& range) const override {
        return !range.empty() && depths_[map_.level(range.low)] + depths_[map_.level(range.high)] > 0;
    }

    double cost(const Block& block) const override {
        const Vector low = space().place_of(block.box.begin);
        const Vector high = space().place_of(block.box.end);
        const double across = std::cbrt((high[0] - low[0]) * (high[1] - low[1]) * (high[2] - low[2]));
        return 1.0 * footprint(block.box).points() * (3 + (block.is_reduced() ? 2 : 0.75 * across / step_length_));
    }

    void draw_with(const Block& block, const BlockExtras& extras, int thread) override {
        const detail::Sampler sample(block, extras.gaps, space());
        const Vector low = space().place_of(block.box.begin);
        const Vector high = space().place_of(block.box.end);
        const Vector extent = space().extent();
        const Box pixels = footprint(block.box);
        for (Index y = pixels.begin[1]; y < pixels.end[1]; ++y) {
            for (Index x = pixels.begin[0]; x < pixels.end[0]; ++x) {
                const Vector origin = camera().behind(x, y);
                const Range in_block = step_.crossing(origin, low, high);
                if (in_block.empty()) continue;
                const Range in_domain = step_.crossing(origin, {}, extent);
                const double first = samples_before(in_block.low - in_domain.low, in_domain.width());
                const double end = samples_before(in_block.high - in_domain.low, in_domain.width());
                if (first >= end) continue;
                const Run run{step_.from(origin, in_domain.low), first, std::min(end, in_domain.width())};
                // A reduced block is smooth, so two samples stand for all, or a few more where it has gaps.
                const Rgba colour = block.is_reduced() ? in_equal_parts(sample, run, extras.gaps != nullptr ? 6 : 2)
                                                       : step_by_step(sample, run);
                if (colour[3] == 0) continue;
                fragments_[thread].items.push_back(
                    {static_cast<std::uint32_t>(y * camera().width() + x), static_cast<std::uint32_t>(first), colour});
            }
        }
    }

    void end(const Scene& scene) override {
        Frame frame;
        Annotations annotations;
        frame.pixels = composite(scene.comm);
        frame.caption = "volume";
        map_.describe(frame, annotations);
        for (int level = 0; level < levels; ++level) {
            if (depths_[level] == 0) frame.palette[level] = 0xffffff;
        }
        finish_frame(scene, std::move(frame), std::move(annotations));
    }

private:
    static constexpr int levels = detail::ColourMap::levels;
    static constexpr int missing = levels;
    struct alignas(64) ThreadFragments {
        Buffer<Fragment> items;
    };

    /// A ray's steps in one block, counted from where it enters the domain.
    struct Run {
        Vector entry;
        double from;
        double to;
    };

    int level_at(const detail::Sampler& sample, const Run& run, double distance) const {
        const double value = sample(step_.from(run.entry, distance));
        return std::isnan(value) ? missing : map_.level(value);
    }

    Rgba step_by_step(const detail::Sampler& sample, const Run& run) const {
        Rgba colour{};
        double at = run.from;
        for (; at + 1 <= run.to; ++at) {
            composite_under(colour, colours_[level_at(sample, run, at + 0.5)]);
            if (colour[3] >= 0.998F) return colour;
        }
        if (at < run.to) composite_under(colour, in_equal_parts(sample, {run.entry, at, run.to}, 1));
        return colour;
    }

    Rgba in_equal_parts(const detail::Sampler& sample, const Run& run, int parts) const {
        const double length = (run.to - run.from) / parts;
        Rgba colour{};
        for (int k = 0; k < parts; ++k)
            composite_under(colour, colour_of(level_at(sample, run, run.from + (k + 0.5) * length), length));
        return colour;
    }

    /// Three quarters of a cell, but short enough for a small field to look smooth and for thin layers to be met.
    void choose_step() {
        Vector ahead = camera().to_space({0, 0, 1});
        const double length = std::sqrt(detail::dot(ahead, ahead));
        Vector cells{};
        for (int k = 0; k < 3; ++k) {
            const detail::SpaceAxis& axis = space().axes[k];
            ahead[k] = std::abs(ahead[k]) < 1e-12 * length ? 0 : ahead[k] / length;
            const double mean_cell = axis.extent() / (std::ssize(axis.places()) - 1.0);
            cells[k] = ahead[k] / std::max(axis.narrowest_cell(), mean_cell / 4);
        }
        step_length_ = std::min(0.75 / std::sqrt(detail::dot(cells, cells)), std::ranges::max(space().extent()) / 64);
        step_ = RayStep({ahead[0] * step_length_, ahead[1] * step_length_, ahead[2] * step_length_});
    }

    void choose_colours(const Scene& scene) {
        using Shows = Opacity::Shows;
        FrameStyle chosen = style();
        map_ = detail::ColourMap(chosen, scene.range, {context().values}, detail::ColourMap::Use::cloud);
        const bool diverges = map_.zero_share() && (detail::is_signed(map_.range()) || shows_ == Shows::both ||
                                                    chosen.palette == Palette::diverging);
        if (diverges && chosen.palette == Palette::automatic) {
            chosen.palette = Palette::diverging;
            map_ = detail::ColourMap(chosen, scene.range, {context().values}, detail::ColourMap::Use::cloud);
        }
        const Shows shows = shows_.value_or(diverges ? Shows::both : Shows::high);
        const double deepest = density_ * 10 * step_length_ / std::ranges::max(space().extent());
        for (int level = 0; level < levels; ++level) {
            const double strength =
                strength_at(level / (levels - 1.0), shows, diverges ? map_.zero_share() : std::nullopt);
            depths_[level] = static_cast<float>(deepest * strength * strength);
            colours_[level] = colour_of(level, 1);
        }
    }

    Rgba colour_of(int level, double steps) const {
        if (depths_[level] == 0) return {};
        const float alpha = 1 - std::exp(-depths_[level] * static_cast<float>(steps));
        const auto part = [&](int shift) {
            return static_cast<float>(map_.palette()[level] >> shift & 255) / 255 * alpha;
        };
        return {part(16), part(8), part(0), alpha};
    }

    std::vector<std::uint32_t> composite(const Communicator& comm) {
        const auto row_of = [&](const Fragment& fragment) {
            return static_cast<int>(fragment.pixel / camera().width());
        };
        Buffer<Fragment> all = std::move(fragments_[0].items);
        for (ThreadFragments& some : fragments_) all.append(std::exchange(some.items, {}));
        all = deliver(comm, std::move(all), [&](const Fragment& fragment) { return row_of(fragment) % comm.size(); });
        const auto rows = pack(
            all.size(), camera().height(), [&](std::size_t k) { return row_of(all[k]); },
            [&](std::size_t k) { return all[k]; });
        std::vector<Buffer<std::array<std::uint32_t, 2>>> coloured(rows.count());
        parallel_tasks(rows.count(), threads_for(all.size(), 1 << 14), [&](std::size_t y, int) {
            const std::span<const Fragment> row = rows[y];
            if (row.empty()) return;
            auto pixels = pack(
                row.size(), camera().width(),
                [&](std::size_t k) { return static_cast<int>(row[k].pixel - y * camera().width()); },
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
        return detail::collect(comm, pixel_count(), std::move(coloured[0]));
    }

    std::optional<Opacity::Shows> shows_;
    double density_;
    detail::ColourMap map_;
    RayStep step_;
    double step_length_ = 0;
    std::array<float, missing + 1> depths_{};
    std::array<Rgba, missing + 1> colours_{};
    std::vector<ThreadFragments> fragments_;
};

}  // namespace

std::unique_ptr<Renderer> volume_rendering(AnnotatedSink sink, const FrameStyle& style,
                                           std::optional<Opacity::Shows> shows, double density) {
    return std::make_unique<Volume>(std::move(sink), style, shows, density);
}

std::unique_ptr<Renderer> volume(FrameSink sink, const Picture& picture, const Opacity& opacity) {
    return volume_rendering(detail::folding_annotations(std::move(sink)), {picture}, opacity.shows, opacity.density);
}

}  // namespace semigrid::insitu
