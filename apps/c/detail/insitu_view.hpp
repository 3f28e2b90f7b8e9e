// From the C interface's view of a field to its renderer.
#pragma once

#include <semigrid/semigrid_insitu.h>

#include <semigrid/algorithms/insitu/render/renderers.hpp>

namespace semigrid::detail {

/// `otherwise` if it is null or empty.
std::string text_or(const char* text, const char* otherwise);

/// 0 for 'x' and so on, and nothing for 0. Collective. Throws unless all ranks give the same one of these.
std::optional<int> axis_lettered(const Communicator& comm, char letter);

class FieldPicture {
public:
    /// Collective. Throws unless all ranks give the same usable view.
    FieldPicture(const Communicator& comm, const semigrid_view& view, std::string folder);

    /// It is made on the first call, since what is drawn by default depends on the upright domain.
    insitu::Renderer& renderer(const insitu::Box& domain);

private:
    std::string kind_;
    std::vector<double> iso_;
    std::optional<int> slice_axis_;
    std::optional<double> slice_position_;
    insitu::FrameStyle style_;
    insitu::AnnotatedSink sink_;
    bool vtk_;
    std::string folder_;
    std::unique_ptr<insitu::Renderer> renderer_;
};

}  // namespace semigrid::detail
