#include <semigrid/io/matrices/open_matrix.hpp>

#include <filesystem>
#include <fstream>

#include <semigrid/io/matrices/detail/format_table.hpp>
#include <semigrid/io/matrices/generators.hpp>
#include <semigrid/io/matrices/vertex_ids.hpp>

namespace semigrid {

std::vector<std::string> matrix_format_names() { return detail::format_names(); }

std::unique_ptr<EntrySource> open_matrix_as(const Communicator& comm, const std::string& argument,
                                            const ReadOptions& options, const Feedback& feedback) {
    if (options.renumber && options.keep_ids) throw Error("give either --renumber or --keep-ids");
    const auto exists = [&](const std::string& path) {
        std::error_code ignored;
        return comm.broadcast(comm.rank() == 0 && std::filesystem::exists(path, ignored));
    };
    const bool is_a_file = argument == "-" || exists(argument);
    std::unique_ptr<EntrySource> source;
    if (!is_a_file && options.format.empty() && is_generator_spec(argument)) {
        source = open_generator(comm, argument, feedback);
    } else {
        const std::string first_of_a_set = argument + ".00000";  // hypre's users know a set by the name before that
        const bool is_a_set = !is_a_file && exists(first_of_a_set);
        ReadOptions chosen = options;
        if (is_a_set && options.format.empty()) chosen.format = "hypre";
        detail::InputFile file(comm, is_a_set ? first_of_a_set : argument, options.dataset);
        if (file.is_wanted_member()) chosen.dataset.clear();
        source = detail::open_matrix_file(std::move(file), chosen, feedback);
    }
    if (options.renumber && vertex_ids(*source) == VertexIds::from_one)
        feedback.warn(source->name() + ": this is no edge list, so --renumber changes nothing");
    return source;
}

// NOLINTNEXTLINE(performance-unnecessary-value-param)
std::unique_ptr<EntrySource> open_matrix(const Communicator& comm, const std::string& argument, Feedback feedback) {
    return open_matrix_as(comm, argument, {}, feedback);
}

bool is_hdf5_file(const Communicator& comm, const std::string& path) {
    std::string head(4, '\0');
    std::error_code ignored;
    if (comm.rank() == 0 && std::filesystem::is_regular_file(path, ignored))
        std::ifstream(path, std::ios::binary).read(head.data(), std::ssize(head));
    return comm.broadcast(head == "\x89HDF");
}

}  // namespace semigrid
