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

/// A ray's samples are the middles of its steps from where it enters the domain, and the last step is cut short where
/// it leaves. So they move smoothly from pixel to pixel, and no bands show. Distances are in steps.
class Ray {
public:
    Ray(const Vector& origin, const Vector& step, const Vector& extent) : origin_(origin), step_(step) {
        const Range within = crossing({}, extent);
        entry_ = within.empty() ? 0 : within.low;
        whole_steps_ = std::floor(within.width());
        last_step_ = within.width() - whole_steps_;
    }

    /// Two blocks compute the crossing of their common face alike, so each sample is in exactly one.
    std::pair<double, double> samples_in(const Vector& low, const Vector& high) const {
        const Range within = crossing(low, high);
        if (within.empty()) return {0, 0};
        return {samples_before(within.low - entry_), samples_before(within.high - entry_)};
    }

    /// Where a step begins.
    double distance_to(double sample) const { return std::min(sample, whole_steps_ + last_step_); }

    Vector place_at(double distance) const {
        const double t = entry_ + distance;
        return {origin_[0] + t * step_[0], origin_[1] + t * step_[1], origin_[2] + t * step_[2]};
    }

private:
    Range crossing(const Vector& low, const Vector& high) const {
        Range within{0, std::numeric_limits<double>::infinity()};
        for (int k = 0; k < 3; ++k) {
            if (step_[k] == 0) {
                if (low[k] > origin_[k] || high[k] <= origin_[k]) return {};
                continue;
            }
            const auto [near, far] = std::minmax({(low[k] - origin_[k]) / step_[k], (high[k] - origin_[k]) / step_[k]});
            within = {std::max(within.low, near), std::min(within.high, far)};
        }
        return within;
    }

    double samples_before(double distance) const {
        if (distance > whole_steps_ + last_step_ / 2) return whole_steps_ + 1;
        return std::clamp(std::ceil(distance - 0.5), 0.0, whole_steps_);
    }

    Vector origin_;
    Vector step_;
    double entry_ = 0;
    double whole_steps_ = 0;
    double last_step_ = 0;
};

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
        // A reduced block is smooth, so two samples stand for all, or a few more where it has gaps.
        const int reduced_samples = extras.gaps != nullptr ? 6 : 2;
        const Box pixels = footprint(block.box);
        for (Index y = pixels.begin[1]; y < pixels.end[1]; ++y) {
            for (Index x = pixels.begin[0]; x < pixels.end[0]; ++x) {
                const Ray ray(camera().behind(x, y), step_, extent);
                const auto [first, end] = ray.samples_in(low, high);
                if (first >= end) continue;
                const double to = ray.distance_to(end);
                const double stride = block.is_reduced() ? (to - first) / reduced_samples : 1;
                const int samples = block.is_reduced() ? reduced_samples : static_cast<int>(end - first);
                Rgba colour{};
                for (int k = 0; k < samples && colour[3] < 0.998F; ++k) {
                    const double from = first + k * stride;
                    const double length = std::min(stride, to - from);
                    const double value = sample(ray.place_at(from + length / 2));
                    if (std::isnan(value)) continue;
                    const int level = map_.level(value);
                    composite_under(colour, length == 1 ? colours_[level] : colour_of(level, length));
                }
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
    struct alignas(64) ThreadFragments {
        Buffer<Fragment> items;
    };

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
        for (int k = 0; k < 3; ++k) step_[k] = ahead[k] * step_length_;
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
    Vector step_{};
    double step_length_ = 0;
    std::array<float, levels> depths_{};
    std::array<Rgba, levels> colours_{};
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
