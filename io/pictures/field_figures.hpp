// The pictures of an in situ run. Making one does not communicate.
#pragma once

#include <optional>
#include <span>

#include <semigrid/io/pictures/figure.hpp>
#include <semigrid/primitives/model/renderer.hpp>

namespace semigrid::insitu {

/// Rank 0's frame, with a title and a colour bar. `label` names the field.
Figure frame_figure(const Frame& frame, const std::string& label, Index step);

/// Each step's seconds against the target, and below them its percentage of reduced blocks.
Figure time_figure(std::span<const double> seconds, std::span<const double> percents, std::optional<double> target);

/// The field and each metric's scores from above, and the metrics' rank correlations.
Figure survey_figure(const Survey& survey, const std::string& label);

}  // namespace semigrid::insitu
