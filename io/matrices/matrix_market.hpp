// Matrix Market files, read and written by all ranks at once. docs/formats.md says what is accepted.
#pragma once

#include <memory>
#include <string>
#include <string_view>

#include <semigrid/io/feedback.hpp>
#include <semigrid/io/output_file.hpp>
#include <semigrid/primitives/streams/entry_stream.hpp>

namespace semigrid {

/// Reads the header; the entries are parsed when they are streamed. Throws an Error that names the file, the line and
/// the cause. Collective.
std::unique_ptr<EntrySource> open_matrix_market(const Communicator& comm, const std::string& path,
                                                Feedback feedback = {});

/// Writes the coordinate format, by column and then row, with duplicates summed and only the lower triangle of a
/// symmetric source. Values read back exactly, and the bytes are the same for any rank count. Collective.
void write_matrix_market(EntrySource& source, OutputFile& file);

/// The banner's words.
std::string_view name_of(Field field);
std::string_view name_of(Symmetry symmetry);

}  // namespace semigrid
