// A file for each step of an in situ run. The folder is made if it is missing, and each file appears whole.
// Making a sink or a renderer does not communicate; writing is collective.
#pragma once

#include <memory>
#include <string>

#include <semigrid/primitives/model/renderer.hpp>

namespace semigrid::insitu {

/// Writes folder/NAME_0000.png and so on, with a colour bar. `label` names the field.
FrameSink png_frames(std::string folder, std::string label, std::string name = "frame");

/// Writes every block, as it is after reduction, to folder/blocks_0000.vtu and so on, for ParaView or VisIt: voxels
/// with the point array `value`, and the cell arrays `block`, `reduced` and `rank`. That takes some 65 bytes a point.
std::unique_ptr<Renderer> vtk_blocks(std::string folder, const Vector& spacing = {1, 1, 1});

/// Collective.
void make_folder(const Communicator& comm, const std::string& folder);

}  // namespace semigrid::insitu
