#pragma once

#include <memory>
#include <string>
#include <vector>

#include <semigrid/io/feedback.hpp>
#include <semigrid/primitives/streams/entry_stream.hpp>

namespace semigrid {

/// What every command's MATRIX argument means: a generator spec, or else a file; "-" is standard input. The content
/// tells the formats of docs/formats.md apart. Collective.
std::unique_ptr<EntrySource> open_matrix(const Communicator& comm, const std::string& argument, Feedback feedback = {});

struct ReadOptions {
    std::string format{};   ///< one of matrix_format_names(); empty to let the content tell
    bool renumber = false;  ///< numbers an edge list's vertices in ascending order of their ids, without the unused
    bool keep_ids = false;  ///< takes them as its rows, even if most are unused
    /// A table's source, target and perhaps weight: by their headings, or by their numbers from 1.
    std::vector<std::string> columns{};
    std::string dataset{};  ///< which of a file's several matrices: a variable, an archive's member, or a number from 1
};

/// The same, with options. Collective.
std::unique_ptr<EntrySource> open_matrix_as(const Communicator& comm, const std::string& argument,
                                            const ReadOptions& options, const Feedback& feedback = {});

std::vector<std::string> matrix_format_names();

/// Whether the file has HDF5's signature, as a visualization file does. Collective.
bool is_hdf5_file(const Communicator& comm, const std::string& path);

}  // namespace semigrid
