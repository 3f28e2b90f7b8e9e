#include <semigrid/algorithms/insitu/render/detail/frame_renderer.hpp>

#include <fmt/format.h>

#include <semigrid/algorithms/insitu/render/detail/axes.hpp>
#include <semigrid/primitives/model/picture/ticks.hpp>

namespace semigrid::insitu::detail {
namespace {

std::string reduction_note(Index reduced, Index blocks) {
    if (reduced == 0) return "no block reduced";
    // Rounding must not make it look like none or all.
    const Index rounded = std::clamp<Index>((200 * reduced + blocks) / (2 * blocks), 1, 99);
    return fmt::format("{}% of blocks reduced ({} of {})", reduced == blocks ? 100 : rounded, reduced, blocks);
}

/// A Frame's labels are all level, so the title of an upright axis moves to its top.
Frame::Label above_axis(const Frame::Label& title, const Frame& frame) {
    const double text_pixels = FrameStyle{}.text_pixels;
    const double width = label_width(title.text, text_pixels);
    double top = title.y;
    for (const Frame::Line& line : frame.outline) {
        for (const auto& [x, y] : {std::pair(line.x0, line.y0), {line.x1, line.y1}}) {
            if (std::abs(x - title.x) < 8 * text_pixels) top = std::min(top, y);
        }
    }
    return {std::max(title.x, width / 2 + 2), top - 1.3 * text_pixels, title.text};
}

}  // namespace

void FrameRenderer::look_at(const Scene& scene, std::optional<Space::Section> section) {
    const auto axis = section ? std::optional(section->axis) : std::nullopt;
    space_ = Space(context_.coordinates, scene.domain, style_, section);
    camera_ = Camera(style_.picture, space_.extent(), margins_for_axes(space_, style_, axis), axis);
}

void FrameRenderer::finish_frame(const Scene& scene, Frame frame, Annotations annotations) const {
    frame.width = camera_.width();
    frame.height = camera_.height();
    add_axes(space_, camera_, style_.text_pixels, frame, annotations);
    annotations.snapshot = context_.snapshot;
    annotations.snapshot.step = scene.step;
    std::vector<std::string>& notes = annotations.notes;
    notes.insert(notes.begin(), space_.notes.begin(), space_.notes.end());
    if (context_.blocks > 0) notes.insert(notes.begin(), reduction_note(reduced_, context_.blocks));
    sink_(scene, frame, annotations);
}

AnnotatedSink folding_annotations(FrameSink sink) {
    return [sink = std::move(sink)](const Scene& scene, Frame frame, const Annotations& annotations) {
        for (const Frame::Label& label : annotations.upward_labels) frame.labels.push_back(above_axis(label, frame));
        frame.outline.insert(frame.outline.end(), annotations.ticks.begin(), annotations.ticks.end());
        std::vector<std::string> notes = annotations.notes;
        if (const Snapshot& snapshot = annotations.snapshot; snapshot.time)
            notes.insert(notes.begin(), "t = " + number_text(*snapshot.time, 7) + ' ' + snapshot.time_units);
        for (const std::string& note : notes) frame.caption += (frame.caption.empty() ? "" : "; ") + note;
        sink(scene, frame);
    };
}

}  // namespace semigrid::insitu::detail
