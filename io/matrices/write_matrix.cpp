#include <semigrid/io/matrices/write_matrix.hpp>

#include <semigrid/io/matrices/detail/binary/compressed_rows.hpp>
#include <semigrid/io/matrices/detail/matrix_formats.hpp>
#include <semigrid/io/matrices/matrix_market.hpp>
#include <semigrid/io/matrices/output_place.hpp>
#include <semigrid/io/text/detail/format_lines.hpp>
#include <semigrid/io/text/strings.hpp>
#include <semigrid/primitives/indexing.hpp>

namespace semigrid {
namespace {

void write_petsc(EntrySource& source, OutputFile& file) {
    const detail::CompressedRows rows(source);
    const Shape& shape = rows.shape();
    std::string header;
    for (const Index number : {detail::petsc_matrix_id, shape.rows, shape.columns, shape.stored}) {
        for (int byte = rows.index_bytes() - 1; byte >= 0; --byte) header += static_cast<char>(number >> 8 * byte);
    }
    file.append_once(header);
    const auto append = [&](const std::function<std::string()>& make) {
        std::string bytes;
        agree(file.communicator(), [&] { bytes = make(); });
        file.append({&bytes, 1});
    };
    append([&] { return rows.row_lengths(std::endian::big); });
    append([&] { return rows.columns(std::endian::big); });
    append([&] { return rows.values(std::endian::big, true); });
}

template <class T>
void write_lines(const DenseVector<T>& y, OutputFile& file) {
    const DenseVector<T> in_order = redistribute(y, Layout(y.layout().grid(), y.layout().size()));
    const std::span<const T> values = in_order.local();
    detail::append_lines(file, values.size(),
                         [&](std::size_t k, char* at) { return detail::put_field(at, values[k]); });
}

}  // namespace

OutputFormat output_format_of(std::string_view path) {
    const std::string name = lower_case(path);
    if (name.ends_with(".petsc")) return OutputFormat::petsc;
    if (name.ends_with(".npz")) return OutputFormat::npz;
    if (has_matrix_name(name) && !name.ends_with(".mtx") && !name.ends_with(".mm")) {
        throw Error(std::string(path) +
                    ": semigrid does not write the format of this name; end it in .mtx, .petsc or .npz, or give "
                    "--output-format");
    }
    return OutputFormat::market;
}

void write_matrix(EntrySource& source, OutputFile& file, OutputFormat format) {
    if (format == OutputFormat::petsc) return write_petsc(source, file);
    if (format == OutputFormat::npz) return detail::write_npz(source, file);
    write_matrix_market(source, file);
}

double bytes_to_write(const Shape& shape, OutputFormat format) {
    const double sorting = 2.0 * (shape.field == Field::complex ? 32 : 24);
    const double triangles = format != OutputFormat::market && shape.symmetry != Symmetry::general ? 2 : 1;
    return sorting * triangles * static_cast<double>(shape.stored) + 16 * static_cast<double>(shape.rows);
}

void write_matrix(EntrySource& source, const std::string& path) {
    OutputFile file(source.communicator(), path);
    write_matrix(source, file, output_format_of(path));
    file.commit();
}

void write_vector(const DenseVector<Index>& y, OutputFile& file) { write_lines(y, file); }
void write_vector(const DenseVector<double>& y, OutputFile& file) { write_lines(y, file); }

}  // namespace semigrid
