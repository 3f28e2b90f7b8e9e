#pragma once

#include <semigrid/io/output_file.hpp>
#include <semigrid/primitives/streams/entry_stream.hpp>

namespace semigrid::detail {

/// What scipy.sparse.load_npz reads as a CSR matrix. It needs zlib, and otherwise says so. Collective.
void write_npz(EntrySource& source, OutputFile& file);

}  // namespace semigrid::detail
