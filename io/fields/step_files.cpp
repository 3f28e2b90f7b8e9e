#include <semigrid/io/fields/step_files.hpp>

#include <fmt/format.h>

#include <filesystem>

#include <semigrid/io/fields/detail/step_path.hpp>
#include <semigrid/io/fields/time_text.hpp>
#include <semigrid/io/pictures/field_figures.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid::insitu {
namespace {

void write_frame(const Scene& scene, const std::string& path, const FigureStyle& style,
                 const std::function<Figure()>& draw) {
    OutputFile file(scene.comm, path);
    write_figure(on_rank_0(scene.comm, draw), file, style);
    file.commit();
}

}  // namespace

std::string detail::step_path(const Scene& scene, const std::string& folder, const std::string& name,
                              const std::string& extension) {
    make_folder(scene.comm, folder);
    return std::filesystem::path(folder) / fmt::format("{}_{:04}.{}", name, scene.step, extension);
}

std::string detail::file_name_of(const std::string& field) { return with_replaced(field, {{'/', "%2F"}}); }

void make_folder(const Communicator& comm, const std::string& folder) {
    on_rank_0(comm, [&] {
        std::error_code error;
        std::filesystem::create_directories(folder, error);
        if (error) throw LocalError(folder + ": cannot make this folder: " + error.message());
    });
}

FrameSink png_frames(std::string folder, std::string label, std::string name) {
    return [folder = std::move(folder), label = std::move(label), name = std::move(name)](const Scene& scene,
                                                                                          const Frame& frame) {
        write_frame(scene, detail::step_path(scene, folder, name, "png"), {},
                    [&] { return frame_figure(frame, label, scene.step); });
    };
}

AnnotatedSink frame_files(std::string folder, FrameFiles files) {
    if (!is_picture_name('.' + files.format))
        throw Error("the format of a frame is png, svg or pdf, not " + files.format);
    return [folder = std::move(folder), files = std::move(files)](const Scene& scene, const Frame& frame,
                                                                  const Annotations& annotations) {
        const std::string& field = annotations.snapshot.field;
        const std::string name =
            !files.name.empty() ? files.name : (field.empty() ? "frame" : detail::file_name_of(field));
        const FrameWords words{files.label.empty() ? field : files.label, files.second_label,
                               time_text(annotations.snapshot), files.title};
        write_frame(scene, detail::step_path(scene, folder, name, files.format), files.style,
                    [&] { return annotated_frame_figure(frame, annotations, words, files.style); });
    };
}

}  // namespace semigrid::insitu
