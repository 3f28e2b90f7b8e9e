// The pictures of an in situ run. Making one does not communicate.
#pragma once

#include <optional>
#include <span>

#include <semigrid/io/pictures/figure.hpp>
#include <semigrid/primitives/model/field/annotations.hpp>

namespace semigrid::insitu {

/// Rank 0's frame, with a title and a colour bar. `label` names the field.
Figure frame_figure(const Frame& frame, const std::string& label, Index step);

/// The words of a frame that its renderer does not know.
struct FrameWords {
    std::string label{};         ///< the field's name and units
    std::string second_label{};  ///< the same for the field that colours it
    std::string time{};
    std::optional<std::string> title{};  ///< in place of the step, the label and the caption
};

/// Rank 0's frame, with the time and the notes as a subtitle below it. Unless the style has a width and no height,
/// the figure's size does not change from step to step. For a style with a width, the frame must have the size that
/// `frame_size_within` gives.
Figure annotated_frame_figure(const Frame& frame, const Annotations& annotations, const FrameWords& words,
                              const FigureStyle& style = {});

/// The width and height for a Picture whose figure is to have the style's. Throws if its text leaves no room.
std::array<int, 2> frame_size_within(const FigureStyle& style);

/// Each step's seconds against the target, and below them its percentage of reduced blocks.
Figure time_figure(std::span<const double> seconds, std::span<const double> percents, std::optional<double> target);

/// The field and each metric's scores from above, and the metrics' rank correlations.
/// Below those goes a scatter plot of the blocks' places under each pair, as in Figure 4 of Dorier et al.
Figure comparison_figure(const MetricComparison& comparison, const std::string& label);

}  // namespace semigrid::insitu
