#pragma once

#include <semigrid/apps/commands/options/permutation_options.hpp>
#include <semigrid/apps/commands/options/picture_options.hpp>
#include <semigrid/apps/viewers/viewer_options.hpp>

namespace semigrid::app {

/// Writes the matrix explorer to `file`, or serves it if that is null. It opens as the options say. Collective.
void explore(Job& job, const std::string& matrix, PermutationOptions& order, const PictureOptions& picture,
             const ViewerOptions& viewer, OutputFile* file);

}  // namespace semigrid::app
