// What a matrix's file calls its rows, so that results can be given in those terms.
#pragma once

#include <semigrid/io/output_file.hpp>
#include <semigrid/primitives/containers/dense_vector.hpp>
#include <semigrid/primitives/streams/entry_stream.hpp>

namespace semigrid {

enum class VertexIds : std::uint8_t { from_one, from_zero, renumbered, names };

/// `source` is what open_matrix or open_matrix_as gave. Anything but an edge list counts from 1.
VertexIds vertex_ids(const EntrySource& source);

/// The id or name of a 0-based row. Throws if there is no such row. Collective.
std::string id_of_row(const EntrySource& source, Index row);

/// Line k is the id or name of the 0-based row rows[k], which must exist. Collective.
void write_ids(const EntrySource& source, const DenseVector<Index>& rows, OutputFile& file);

/// The same for all rows in their order.
void write_ids(const EntrySource& source, OutputFile& file);

}  // namespace semigrid
