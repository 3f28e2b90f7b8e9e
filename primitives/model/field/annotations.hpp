// What a frame must say about itself to be read rightly.
#pragma once

#include <semigrid/primitives/model/renderer.hpp>

namespace semigrid::insitu {

struct Annotations {
    struct Key {
        std::uint32_t colour;
        std::string text;
    };
    /// Of the frame's palette.
    struct Scale {
        bool logarithmic = false;
        bool upside_down = false;  ///< as a depth is
        bool has_lower = false;    ///< values beyond an end were given its colour
        bool has_higher = false;
        bool of_second_field = false;
    };

    Snapshot snapshot{};
    std::vector<Frame::Line> ticks{};           ///< and a slice's border; they belong in front of the pixels
    std::vector<Frame::Label> upward_labels{};  ///< centred at their places
    std::vector<std::string> notes{};           ///< the reduction, the vertical exaggeration, ...
    std::vector<Key> keys{};                    ///< a legend, in place of a palette
    Scale scale{};
};

/// Called as a FrameSink is.
using AnnotatedSink = std::function<void(const Scene&, const Frame&, const Annotations&)>;

/// A Survey, and what its scatter plots and maps need beside. Only rank 0's is filled.
struct MetricComparison {
    Survey survey{};
    /// For each metric, each block's place from the lowest score up. Equal scores are ordered by block id.
    std::vector<std::vector<Index>> places{};
    Coordinates coordinates{};  ///< of the maps' x, y and z
};

}  // namespace semigrid::insitu
