// Permutation files: one index a line, where line k is the old index of new row k.
#pragma once

#include <string>

#include <semigrid/io/output_file.hpp>
#include <semigrid/primitives/containers/dense_vector.hpp>

namespace semigrid {

/// How a file differs from the usual.
struct PermutationFormat {
    bool zero_based = false;
    bool inverse = false;  ///< line k is the new index of old row k
};

/// Gives 0-based old indices by new row, in CombBLAS's distribution. A file with a 0 in it counts from 0.
/// Throws at the line of an index that is out of
/// range, repeated or one too many, and if there are too few. Collective.
DenseVector<Index> read_permutation(const Grid& grid, const std::string& path, Index size,
                                    PermutationFormat format = {});

/// Collective.
void write_permutation(const DenseVector<Index>& permutation, OutputFile& file, PermutationFormat format = {});

}  // namespace semigrid
