// Writing a matrix for other programs. The bytes are the same for any rank count. All of it is collective.
#pragma once

#include <string_view>

#include <semigrid/io/output_file.hpp>
#include <semigrid/primitives/streams/entry_stream.hpp>

namespace semigrid {

enum class OutputFormat : std::uint8_t { market, petsc, npz };

/// By the extension: .petsc, .npz, or else Matrix Market.
OutputFormat output_format_of(std::string_view path);

/// The binary formats hold compressed rows, with both triangles and with duplicates summed. Their indices have 32 bits
/// where that is enough. PETSc's values are doubles, real or complex; a .npz file keeps integers.
void write_matrix(EntrySource& source, OutputFile& file, OutputFormat format);

}  // namespace semigrid
