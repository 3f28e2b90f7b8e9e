#pragma once

#include <memory>
#include <string>

#include <semigrid/io/feedback.hpp>
#include <semigrid/primitives/streams/entry_stream.hpp>

namespace semigrid {

/// What every command's MATRIX argument means: a generator spec, or else a file; "-" is standard input. The content
/// tells Matrix Market, Harwell-Boeing, Rutherford-Boeing, METIS and edge lists apart. Collective.
std::unique_ptr<EntrySource> open_matrix(const Communicator& comm, const std::string& argument, Feedback feedback = {});

/// Whether the file has HDF5's signature, as a visualization file does. Collective.
bool is_hdf5_file(const Communicator& comm, const std::string& path);

}  // namespace semigrid
