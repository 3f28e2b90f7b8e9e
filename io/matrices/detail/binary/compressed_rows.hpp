// A matrix as the three arrays of compressed rows, for the writers of binary files.
#pragma once

#include <bit>
#include <string>

#include <semigrid/io/output_file.hpp>
#include <semigrid/primitives/sorted_entries.hpp>
#include <semigrid/primitives/streams/entry_stream.hpp>

namespace semigrid::detail {

/// Each array is the ranks' stretches in rank order. Both triangles are spelt out, and duplicates summed.
class CompressedRows {
public:
    /// Collective.
    explicit CompressedRows(EntrySource& source);

    const Shape& shape() const { return shape_; }  // `stored` is exact

    /// 4 if that holds every index and pointer, and otherwise 8.
    int index_bytes() const;

    /// This rank's bytes of each array.
    std::string pointers(std::endian order) const;
    std::string row_lengths(std::endian order) const;
    std::string columns(std::endian order) const;
    std::string values(std::endian order, bool integers_as_doubles) const;

private:
    SortedEntries transposed_;
    Shape shape_;
    Buffer<Index> pointers_;
    Index pointer_before_ = 0;  // the last that a lower rank has
    bool has_first_pointer_ = false;
};

/// What scipy.sparse.load_npz reads as a CSR matrix. Collective.
void write_npz(EntrySource& source, OutputFile& file);

}  // namespace semigrid::detail
