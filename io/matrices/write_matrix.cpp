#include <semigrid/io/matrices/write_matrix.hpp>

#include <semigrid/io/matrices/detail/compressed_rows.hpp>
#include <semigrid/io/matrices/detail/matrix_formats.hpp>
#include <semigrid/io/matrices/detail/npz_writer.hpp>
#include <semigrid/io/matrices/matrix_market.hpp>
#include <semigrid/io/text/strings.hpp>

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

}  // namespace

OutputFormat output_format_of(std::string_view path) {
    const std::string name = lower_case(path);
    if (name.ends_with(".petsc")) return OutputFormat::petsc;
    return name.ends_with(".npz") ? OutputFormat::npz : OutputFormat::market;
}

void write_matrix(EntrySource& source, OutputFile& file, OutputFormat format) {
    if (format == OutputFormat::petsc) return write_petsc(source, file);
    if (format == OutputFormat::npz) return detail::write_npz(source, file);
    write_matrix_market(source, file);
}

}  // namespace semigrid
