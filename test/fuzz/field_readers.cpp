#include <unistd.h>

#include <bit>
#include <filesystem>

#include <semigrid/io/fields/field_file.hpp>
#include <semigrid/test/fuzz/readers.hpp>

namespace semigrid::test {
namespace {

/// A raw file is described by its name. So the input's first line is the name, and the whole input is the values.
std::uint64_t read_raw_field(const Grid& grid, Path path, Path text) {
    const std::string name = text.substr(0, std::min<std::size_t>(text.find_first_of("\n/\0", 0, 3), 200));
    const std::string folder = path + ".links" + std::to_string(getpid());
    std::error_code ignored;
    std::filesystem::remove_all(folder, ignored);
    std::filesystem::create_directory(folder, ignored);
    std::filesystem::create_symlink(path, folder + "/f" + name, ignored);
    try {
        const insitu::FieldSeries series(grid.world(), {folder + "/f" + name});
        Buffer<double> values;
        series.read(series.steps() - 1, {{}, series.domain()}, values);
        std::uint64_t sum = 0;
        for (const double value : values) sum = mix(sum, std::bit_cast<std::uint64_t>(value));
        return sum;
    } catch (const Error&) {
        throw Error("no field");  // the message has the folder, which differs from rank to rank
    }
}

}  // namespace

std::vector<Reader> field_readers() {
    return {{"raw_field", {"_4x3x2_uint8.raw\n1234567", "_2x2x1x2_int32.raw\n1234567890123"}, read_raw_field}};
}

}  // namespace semigrid::test
