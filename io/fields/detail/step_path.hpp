#pragma once

#include <semigrid/primitives/model/renderer.hpp>

namespace semigrid::insitu::detail {

/// folder/NAME_0000.EXTENSION, by the scene's step. It makes the folder. Collective.
std::string step_path(const Scene& scene, const std::string& folder, const std::string& name,
                      const std::string& extension);

/// A field's name as part of a file's, in which a slash would lead to another folder.
std::string file_name_of(const std::string& field);

}  // namespace semigrid::insitu::detail
