// What the built-in renderers share: the step's space and camera, and a frame that says what it shows.
#pragma once

#include <semigrid/algorithms/insitu/render/detail/camera.hpp>
#include <semigrid/algorithms/insitu/render/detail/space.hpp>

namespace semigrid::insitu::detail {

class FrameRenderer : public Renderer {
public:
    FrameRenderer(AnnotatedSink sink, const FrameStyle& style) : sink_(std::move(sink)), style_(style) {}

    void set_context(const StepContext& context) final { context_ = context; }
    void set_reduced_count(Index blocks) final { reduced_ = blocks; }
    void draw(const Block& block, int thread) final { draw_with(block, {}, thread); }
    void draw_with(const Block& block, const BlockExtras& extras, int thread) override = 0;

protected:
    /// For `begin`. Throws if the style is unusable.
    void look_at(const Scene& scene, std::optional<Space::Section> section = {});

    /// For `end`. Adds the size, the axes and the notes, and calls the sink.
    void finish_frame(const Scene& scene, Frame frame, Annotations annotations) const;

    /// The pixels that the cells from a block up to its upper neighbours may cover.
    Box footprint(const Box& block) const {
        return camera_.footprint(space_.place_of(block.begin), space_.place_of(block.end));
    }
    Index pixel_count() const { return Index{camera_.width()} * camera_.height(); }

    const FrameStyle& style() const { return style_; }
    const StepContext& context() const { return context_; }
    const Space& space() const { return space_; }
    const Camera& camera() const { return camera_; }

private:
    AnnotatedSink sink_;
    FrameStyle style_;
    StepContext context_{.coordinates = {Coordinate{"x"}, {"y"}, {"z"}}};
    Index reduced_ = 0;
    Space space_;
    Camera camera_;
};

/// For a sink that takes only a Frame: the ticks join its outline, and the time and the notes its caption.
AnnotatedSink folding_annotations(FrameSink sink);

}  // namespace semigrid::insitu::detail
