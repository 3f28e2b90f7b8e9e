#include <semigrid/io/matrices/detail/binary/matlab_file.hpp>

#include <fmt/format.h>

#include <semigrid/io/detail/inflater.hpp>
#include <semigrid/io/detail/unpack.hpp>
#include <semigrid/io/matrices/detail/matrix_formats.hpp>
#include <semigrid/io/text/strings.hpp>
#include <semigrid/primitives/parallel/machine.hpp>

namespace semigrid::detail {
namespace {

constexpr Index matlab_header_bytes = 128;

bool is_big_endian_matlab(std::string_view head) { return head.substr(126, 2) == "MI"; }

Index inflated_size(const InputFile& file, Index offset, Index end) {
    Index bytes = 0;
    const ByteStream content = inflated(
        [&](char* data, std::size_t capacity) {
            const std::size_t count = std::min<std::size_t>(capacity, end - offset);
            file.read(std::exchange(offset, offset + static_cast<Index>(count)), count, data);
            return count;
        },
        file.name());
    Buffer<char> block(std::size_t{1} << 16);
    while (const std::size_t got = content(block.data(), block.size())) bytes += static_cast<Index>(got);
    return bytes;
}

}  // namespace

std::size_t choose_variable(const std::vector<std::string>& variables, const std::string& wanted,
                            const std::string& file_name) {
    if (variables.empty()) throw LocalError(file_name + ": the MATLAB file holds no sparse matrix");
    if (variables.size() == 1 && wanted.empty()) return 0;
    const bool is_one_problem =
        std::ranges::all_of(variables, [](const auto& name) { return name.starts_with("Problem."); });
    const auto found = std::ranges::find(variables, wanted.empty() && is_one_problem ? "Problem.A" : wanted);
    if (found != variables.end() && !found->empty()) return found - variables.begin();
    std::string list;
    for (const std::string& name : variables) list += ' ' + in_quotes(name);
    throw LocalError(fmt::format("{}: {}give --dataset one of its matrices:{}", file_name,
                                 wanted.empty() ? "" : "no matrix is named " + in_quotes(wanted) + "; ", list));
}

Index verify_matlab_5(const InputFile& file) {
    constexpr Index compressed_element = 15;
    const NumberType word{NumberType::unsigned_integer, 4, is_big_endian_matlab(file.head())};
    Index unpacked = 0;
    for (Index offset = matlab_header_bytes; offset < file.size();) {
        const auto require_bytes = [&](Index bytes) {
            if (bytes > file.size() - offset) throw LocalError(file.name() + ": the MATLAB file is cut off");
        };
        require_bytes(8);
        const NumberArray tag{word, 2, [&](Index, Index, char* bytes) { file.read(offset, 8, bytes); }};
        const Buffer<Index> type_and_length = tag.integers(0, 2);
        const Index length = type_and_length[1];
        offset += 8;
        require_bytes(length);
        unpacked += type_and_length[0] == compressed_element ? inflated_size(file, offset, offset + length) : length;
        require_modest_expansion(file.size(), unpacked, file.name());
        offset += length;
    }
    return unpacked;
}

std::unique_ptr<EntrySource> open_matlab(const InputFile& file, const std::string& dataset, const Feedback& feedback) {
    const Communicator& comm = file.communicator();
    if (file.size() < matlab_header_bytes || !file.head().starts_with("MATLAB"))
        throw Error(file.name() + ": this is no MATLAB file of version 5 or later, or it is cut off");
    const bool is_hdf5 = file.head().starts_with("MATLAB 7.3");
    if (!is_hdf5) {
        const Index bytes = on_rank_0(comm, [&] { return verify_matlab_5(file); });
        require_memory(comm, static_cast<double>(bytes), file.name() + ": reading a MATLAB file before version 7.3");
    }
    return open_array_matrix(
        {comm, file.name(), "MATLAB", is_hdf5 ? file.readers() : 1},
        [&] { return is_hdf5 ? matlab_73_matrix(file, dataset) : matlab_5_matrix(file, dataset); }, feedback);
}

}  // namespace semigrid::detail
