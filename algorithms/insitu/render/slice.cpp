#include <fmt/core.h>

#include <semigrid/algorithms/insitu/render/detail/camera.hpp>
#include <semigrid/algorithms/insitu/render/detail/canvas.hpp>
#include <semigrid/algorithms/insitu/render/detail/sampler.hpp>

namespace semigrid::insitu {
namespace {

class Slice : public Renderer {
public:
    Slice(int axis, std::optional<Index> position, FrameSink sink, const Picture& picture)
        : axis_(axis), chosen_(position), sink_(std::move(sink)), picture_(picture) {}

    void begin(const Scene& scene) override {
        if (axis_ < 0 || axis_ > 2) throw Error("the axis of a slice is 0, 1 or 2");
        domain_ = scene.domain;
        position_ = chosen_.value_or(domain_.end[axis_] / 2);
        if (position_ < 0 || position_ >= domain_.end[axis_])
            throw Error(fmt::format("no slice at {0} = {1}: {0} goes from 0 to {2}", name(), position_,
                                    domain_.end[axis_] - 1));
        camera_ = detail::Camera(picture_, domain_, axis_);
        scale_ = detail::PaletteScale(scene.range);
        canvas_.begin(scene.comm, Index{picture_.width} * picture_.height);
    }

    bool shows(const Box& block, const Range& /*range*/) const override {
        return block.begin[axis_] <= position_ && position_ < block.end[axis_];
    }

    double cost(const Block& block) const override {
        return 10.0 * camera_.footprint(block.box).points() + 1.0 * block.values.size();
    }

    void draw(const Block& block, int thread) override {
        constexpr std::uint32_t missing = 0xd9d9d9;
        const detail::Sampler sample(block);
        const std::vector<std::uint32_t>& palette = detail::palette();
        const Box pixels = camera_.footprint(block.box);
        for (Index y = pixels.begin[1]; y < pixels.end[1]; ++y) {
            for (Index x = pixels.begin[0]; x < pixels.end[0]; ++x) {
                Vector point = camera_.behind(x, y);
                point[axis_] = static_cast<double>(position_);
                const auto within = [&](int k) {
                    return point[k] >= 1.0 * block.box.begin[k] && point[k] < 1.0 * block.box.end[k] &&
                           point[k] <= 1.0 * std::max<Index>(domain_.end[k] - 1, 1);
                };
                if (!within(0) || !within(1) || !within(2)) continue;
                const double value = sample(point);
                canvas_.put(y * picture_.width + x, 1, std::isnan(value) ? missing : palette[scale_(value)], thread);
            }
        }
    }

    void end(const Scene& scene) override {
        Frame frame = camera_.empty_frame();
        frame.pixels = canvas_.composite();
        frame.palette = detail::palette();
        frame.scale = scene.range;
        if (domain_.end[axis_] > 1) frame.caption = fmt::format("slice at {} = {}", name(), position_);
        sink_(scene, frame);
    }

private:
    char name() const { return "xyz"[axis_]; }

    int axis_;
    std::optional<Index> chosen_;
    FrameSink sink_;
    Picture picture_;
    Box domain_;
    Index position_ = 0;
    detail::Camera camera_;
    detail::PaletteScale scale_;
    detail::Canvas canvas_;
};

}  // namespace

std::unique_ptr<Renderer> slice(int axis, std::optional<Index> position, FrameSink sink, const Picture& picture) {
    return std::make_unique<Slice>(axis, position, std::move(sink), picture);
}

}  // namespace semigrid::insitu
