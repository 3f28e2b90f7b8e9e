// Writing a matrix for other programs. The bytes are the same for any rank count. All of it is collective.
#pragma once

#include <string_view>

#include <semigrid/io/output_file.hpp>
#include <semigrid/primitives/containers/dense_vector.hpp>
#include <semigrid/primitives/containers/matrix_source.hpp>

namespace semigrid {

enum class OutputFormat : std::uint8_t { market, petsc, npz };

/// By the extension: .petsc, .npz, or else Matrix Market. Throws for that of another matrix format.
OutputFormat output_format_of(std::string_view path);

/// The binary formats hold compressed rows, with both triangles and with duplicates summed. Their indices have 32 bits
/// where that is enough. PETSc's values are doubles, real or complex; a .npz file keeps integers.
void write_matrix(EntrySource& source, OutputFile& file, OutputFormat format);

/// About how much memory that takes, on all ranks together.
double bytes_to_write(const Shape& shape, OutputFormat format);

/// Writes a whole file, in the format that its name says. An earlier file stays if this fails.
void write_matrix(EntrySource& source, const std::string& path);

template <Value T>
void write_matrix(const Matrix<T>& matrix, const std::string& path) {
    MatrixSource<T> source(matrix);
    write_matrix(source, path);
}

/// Line k is y[k].
void write_vector(const DenseVector<Index>& y, OutputFile& file);
void write_vector(const DenseVector<double>& y, OutputFile& file);

}  // namespace semigrid
