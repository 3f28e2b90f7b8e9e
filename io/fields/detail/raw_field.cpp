#include <fmt/format.h>
#include <fmt/ranges.h>

#include <charconv>
#include <filesystem>

#include <semigrid/io/fields/detail/binary_array.hpp>
#include <semigrid/io/fields/detail/formats.hpp>
#include <semigrid/io/text/strings.hpp>

namespace semigrid::insitu::detail {
namespace {

std::optional<NumberType> type_named(std::string_view name) {
    for (const int bytes : {1, 2, 4, 8}) {
        const std::string bits = std::to_string(8 * bytes);
        if (name == "float" + bits && bytes >= 4) return {{NumberType::real, bytes}};
        if (name == "int" + bits) return {{NumberType::signed_integer, bytes}};
        if (name == "uint" + bits) return {{NumberType::unsigned_integer, bytes}};
    }
    return std::nullopt;
}

/// Empty unless the word is like 64x64x32.
std::vector<Index> dims_in(const std::string& word) {
    std::vector<Index> dims;
    for (const std::string& part : split(word, 'x')) {
        const auto [end, error] = std::from_chars(part.data(), part.data() + part.size(), dims.emplace_back());
        if (error != std::errc{} || *end != '\0') return {};
    }
    return dims.size() > 1 ? dims : std::vector<Index>{};
}

/// Why a file may be longer than its values.
const char* size_hint(double bytes, double needed) {
    if (bytes == needed + 8) return "; if it is a Fortran sequential record, write it with access='stream' instead";
    return bytes > 0 && std::fmod(bytes, needed) == 0 ? "; if it holds several steps, give --dims XxYxZxSTEPS" : "";
}

}  // namespace

FieldFile open_raw_field(const std::string& path, Index bytes, const FieldFormat& format) {
    std::string name = lower_case(std::filesystem::path(path).filename().string());
    std::ranges::replace_if(
        name, [](char c) { return c == '.' || c == '-'; }, '_');
    std::vector<Index> dims = format.dims;
    std::string type_name;
    for (const std::string& word : split(name, '_')) {
        if (dims.empty()) dims = dims_in(word);
        if (type_named(word)) type_name = word;
        if (word == "f32" || word == "f64") type_name = "float" + word.substr(1);
    }
    type_name = format.type.value_or(type_name);
    if (type_name.empty() || dims.size() < 2 || dims.size() > 4 || std::ranges::min(dims) < 1) {
        throw LocalError(
            fmt::format("{}: this is no NetCDF, HDF5 or NumPy file, and a raw file needs --dims XxYxZ and --dtype; "
                        "it has {} bytes",
                        path, bytes));
    }
    const std::optional<NumberType> type = type_named(type_name);
    if (!type) throw LocalError(fmt::format("{}: {} is no type of a raw file", path, in_quotes(type_name)));
    double needed = type->bytes;
    for (const Index size : dims) needed *= static_cast<double>(size);
    if (needed != static_cast<double>(bytes)) {
        throw LocalError(fmt::format("{}: {} values of {} take {:.0f} bytes, but the file has {}{}", path,
                                     fmt::join(dims, "x"), type_name, needed, bytes,
                                     size_hint(static_cast<double>(bytes), needed)));
    }
    dims.resize(4, 1);
    FieldFile field;
    field.label = std::filesystem::path(path).stem();
    field.domain = {dims[0], dims[1], dims[2]};
    field.steps = dims[3];
    field.encoding.type = *type;
    const BinaryArray array{path, 0, {type->kind, type->bytes, format.big_endian}, {dims.rbegin(), dims.rend()}};
    field.read = [array](Index step, const Box& box, Reals to) {
        array.read({{step, box.begin[2], box.begin[1], box.begin[0]}, {1, box.size(2), box.size(1), box.size(0)}}, to);
    };
    return field;
}

}  // namespace semigrid::insitu::detail
