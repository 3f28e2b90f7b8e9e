#include <unistd.h>

#include <bit>
#include <filesystem>

#include <semigrid/io/fields/field_file.hpp>
#include <semigrid/io/fields/time_text.hpp>
#include <semigrid/test/fuzz/readers.hpp>

namespace semigrid::test {
namespace {

std::uint64_t digest_of_last_step(const insitu::FieldSeries& series) {
    Buffer<double> values;
    series.read(series.steps() - 1, {{}, series.domain()}, values);
    std::uint64_t sum = 0;
    for (const double value : values) sum = mix(sum, std::bit_cast<std::uint64_t>(value));
    return sum;
}

/// A raw file is described by its name. So the input's first line is the name, and the whole input is the values.
std::uint64_t read_raw_field(const Grid& grid, Path path, Path text) {
    const std::string name = text.substr(0, std::min<std::size_t>(text.find_first_of("\n/\0", 0, 3), 200));
    const std::string folder = path + ".links" + std::to_string(getpid());
    std::error_code ignored;
    std::filesystem::remove_all(folder, ignored);
    std::filesystem::create_directory(folder, ignored);
    std::filesystem::create_symlink(path, folder + "/f" + name, ignored);
    try {
        return digest_of_last_step({grid.world(), {folder + "/f" + name}});
    } catch (const Error&) {
        throw Error("no field");  // the message has the folder, which differs from rank to rank
    }
}

std::uint64_t read_npy_field(const Grid& grid, Path path, Path) { return digest_of_last_step({grid.world(), {path}}); }

std::string npy_file(const std::string& header, std::size_t bytes) {
    return std::string("\x93NUMPY\x01") + '\0' + static_cast<char>(header.size()) + '\0' + header +
           std::string(bytes, 'A');
}

/// The input is the units of a time.
std::uint64_t read_time_units(const Grid&, Path, Path text) {
    return std::hash<std::string>{}(insitu::time_text({.time = 1234.5, .time_units = text}));
}

}  // namespace

std::vector<Reader> field_readers() {
    return {{"raw_field", {"_4x3x2_uint8.raw\n1234567", "_2x2x1x2_int32.raw\n1234567890123"}, read_raw_field},
            {"npy_field",
             {npy_file("{'descr': '<f4', 'fortran_order': False, 'shape': (2, 3), }\n", 24),
              npy_file("{'descr': '>i2', 'fortran_order': True, 'shape': (2, 1, 3, 2), }\n", 24)},
             read_npy_field},
            {"time_units", {"hours since 1900-01-01 00:00:0.0", "s since 2006-01-20T00:50:08 -6:00"}, read_time_units}};
}

}  // namespace semigrid::test
