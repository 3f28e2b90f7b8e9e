// A file for each step of an in situ run. The folder is made if it is missing, and each file appears whole.
// Making a sink or a renderer does not communicate; writing is collective.
#pragma once

#include <memory>
#include <string>

#include <semigrid/io/pictures/figure.hpp>
#include <semigrid/primitives/model/field/annotations.hpp>

namespace semigrid::insitu {

/// Writes folder/NAME_0000.png and so on, with a colour bar. `label` names the field.
FrameSink png_frames(std::string folder, std::string label, std::string name = "frame");

struct FrameFiles {
    std::string label{};         ///< the field's name and units; by default the snapshot's field
    std::string second_label{};  ///< the same for the field that colours it
    std::string name{};          ///< of the files; by default the snapshot's field, or else "frame"
    std::string format = "png";  ///< or "svg" or "pdf"
    std::optional<std::string> title{};
    FigureStyle style{};  ///< see annotated_frame_figure
};

/// Writes folder/NAME_0000.png and so on, with axes, a colour bar, the time and the notes. Throws at an unknown format.
AnnotatedSink frame_files(std::string folder, FrameFiles files = {});

/// Writes every block, as it is after reduction, to folder/blocks_0000.vtu and so on, for ParaView or VisIt: voxels
/// with the point array `value`, and the cell arrays `block`, `reduced` and `rank`. That takes some 65 bytes a point.
/// Points lie at the pipeline's positions, negated along an axis that points down, and `spacing` apart where it has
/// none. A snapshot's field comes first in the files' names, and its time is their TimeValue.
std::unique_ptr<Renderer> vtk_blocks(std::string folder, const Vector& spacing = {1, 1, 1});

/// Collective.
void make_folder(const Communicator& comm, const std::string& folder);

}  // namespace semigrid::insitu
