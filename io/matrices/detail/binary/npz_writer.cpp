
#include <fmt/format.h>
#include <zlib.h>

#include <semigrid/io/detail/npy_header.hpp>
#include <semigrid/io/matrices/detail/binary/compressed_rows.hpp>
#include <semigrid/io/matrices/detail/matrix_formats.hpp>

namespace semigrid::detail {

namespace {

/// Numbers, each with its width in bytes.
std::string little_endian(std::initializer_list<std::pair<Index, int>> fields) {
    std::string bytes;
    for (const auto& [number, width] : fields) {
        for (int k = 0; k < width; ++k) bytes += static_cast<char>(number >> 8 * k);
    }
    return bytes;
}

/// A zip archive whose members the ranks write together, as libarchive cannot. They are stored as they are, and all
/// sizes are in ZIP64's fields, as in PKWARE's APPNOTE.
class ParallelZip {
public:
    explicit ParallelZip(OutputFile& file) : file_(file) {}

    /// The member is the ranks' pieces, in rank order.
    void add(const std::string& name, std::span<const std::string> pieces) {
        Checksum mine{};
        for (const std::string& piece : pieces) {
            mine.crc = crc32_z(mine.crc, reinterpret_cast<const Bytef*>(piece.data()), piece.size());
            mine.bytes += std::ssize(piece);
        }
        Checksum all{};
        for (const Checksum& part : file_.communicator().all_gather(mine))
            all = {crc32_combine(all.crc, part.crc, part.bytes), all.bytes + part.bytes};

        constexpr Index first_of_1980 = 0x21;
        const std::string common = little_endian({{version, 2}, {0, 2}, {0, 2}, {0, 2}, {first_of_1980, 2}}) +
                                   little_endian({{all.crc, 4}, {in_zip64, 4}, {in_zip64, 4}, {name.size(), 2}});
        const std::string sizes = little_endian({{all.bytes, 8}, {all.bytes, 8}});
        const std::string header =
            "PK\3\4" + common + little_endian({{20, 2}}) + name + little_endian({{1, 2}, {16, 2}}) + sizes;
        directory_ += "PK\1\2" + little_endian({{version, 2}}) + common +
                      little_endian({{28, 2}, {0, 2}, {0, 2}, {0, 2}, {0, 4}, {in_zip64, 4}}) + name +
                      little_endian({{1, 2}, {24, 2}}) + sizes + little_endian({{offset_, 8}});
        file_.append_once(header);
        file_.append(pieces);
        offset_ += std::ssize(header) + all.bytes;
        ++members_;
    }

    void finish() {
        const Index length = std::ssize(directory_);
        const std::string zip64_end = "PK\6\6" + little_endian({{44, 8}, {version, 2}, {version, 2}, {0, 4}, {0, 4}}) +
                                      little_endian({{members_, 8}, {members_, 8}, {length, 8}, {offset_, 8}});
        const std::string locator = "PK\6\7" + little_endian({{0, 4}, {offset_ + length, 8}, {1, 4}});
        const std::string end =
            "PK\5\6" + little_endian({{0, 4}, {members_, 2}, {members_, 2}, {length, 4}, {in_zip64, 4}, {0, 2}});
        file_.append_once(directory_ + zip64_end + locator + end);
    }

private:
    struct Checksum {
        uLong crc;
        Index bytes;
    };

    static constexpr Index version = 45;
    static constexpr Index in_zip64 = 0xffffffff;

    OutputFile& file_;
    std::string directory_;
    Index offset_ = 0;
    Index members_ = 0;
};

/// Padded, so that the array starts at a multiple of 64 bytes.
std::string numpy_header(std::string_view type, std::string_view shape) {
    constexpr std::size_t lead_bytes = 10;
    std::string text = fmt::format("{{'descr': '{}', 'fortran_order': False, 'shape': ({}), }}", type, shape);
    text.append(63 - (lead_bytes + text.size()) % 64, ' ').push_back('\n');
    return std::string(numpy_signature) + little_endian({{1, 1}, {0, 1}, {text.size(), 2}}) + text;
}

}  // namespace

void write_npz(EntrySource& source, OutputFile& file) {
    const CompressedRows rows(source);
    const Shape& shape = rows.shape();
    const bool is_first = file.communicator().rank() == 0;
    ParallelZip zip(file);
    const auto add = [&](const std::string& name, std::string_view type, std::optional<Index> length,
                         const std::function<std::string()>& make) {
        std::array<std::string, 2> pieces;
        if (is_first) pieces[0] = numpy_header(type, length ? fmt::format("{},", *length) : "");
        agree(file.communicator(), [&] { pieces[1] = make(); });
        zip.add(name + ".npy", pieces);
    };
    const std::string index_type = fmt::format("<i{}", rows.index_bytes());
    const char* const value_type = shape.field == Field::complex   ? "<c16"
                                   : shape.field == Field::integer ? "<i8"
                                                                   : "<f8";
    add("format", "|S3", std::nullopt, [&] { return is_first ? "csr" : ""; });
    add("shape", "<i8", 2, [&] { return is_first ? little_endian({{shape.rows, 8}, {shape.columns, 8}}) : ""; });
    add("indptr", index_type, shape.rows + 1, [&] { return rows.pointers(std::endian::little); });
    add("indices", index_type, shape.stored, [&] { return rows.columns(std::endian::little); });
    add("data", value_type, shape.stored,
        [&] { return rows.values(std::endian::little, shape.field == Field::pattern); });
    zip.finish();
}

}  // namespace semigrid::detail
