#include <atomic>
#include <bit>

#include <semigrid/io/matrices/detail/binary/matlab_file.hpp>
#include <semigrid/io/matrices/detail/binary/numpy_file.hpp>
#include <semigrid/io/matrices/generators.hpp>
#include <semigrid/io/matrices/open_matrix.hpp>
#include <semigrid/io/matrices/permutation_file.hpp>
#include <semigrid/io/matrices/row_lists.hpp>
#include <semigrid/io/matrices/vertex_ids.hpp>
#include <semigrid/primitives/indexing.hpp>
#include <semigrid/test/fuzz/readers.hpp>

namespace semigrid::test {
namespace {

std::uint64_t digest(EntrySource& source) {
    const Shape shape = source.shape();
    std::atomic<std::uint64_t> sum = 0;
    std::atomic<bool> outside = false;
    source.stream({[&](std::span<const Entry> entries, int) {
        for (const Entry& e : entries) {
            if (e.row < 0 || e.row >= shape.rows || e.column < 0 || e.column >= shape.columns) outside = true;
            sum += mix(mix(e.row, e.column), std::bit_cast<std::uint64_t>(e.real));
        }
    }});
    if (source.communicator().all_reduce<Or>(outside.load())) throw std::logic_error("an entry is outside the matrix");
    return source.communicator().all_reduce<Plus>(sum.load());
}

std::uint64_t read_matrix(const Grid& grid, Path path, Path) { return digest(*open_matrix(grid.world(), path)); }

auto read_matrix_with(const ReadOptions& options) {
    return [options](const Grid& grid, Path path, Path) {
        const auto source = open_matrix_as(grid.world(), path, options);
        return mix(digest(*source), source->shape().rows > 0 ? digest_of(id_of_row(*source, 0)) : 0);
    };
}

std::string sample_array(const std::string& type, const std::string& shape, const std::string& bytes) {
    const std::string header = "{'descr': '" + type + "', 'fortran_order': False, 'shape': (" + shape + "), }\n";
    return std::string("\x93NUMPY\1\0", 8) + static_cast<char>(header.size()) + '\0' + header + bytes;
}

/// The arrays of a 2 x 4 matrix, end to end, since a zip archive's checksums would stop nearly every mutation.
std::string sample_members(const std::string& format, const std::string& data_shape, const std::string& data,
                           const std::string& major, const std::string& minor) {
    const auto bytes = [](const std::string& numbers) {
        return sample_array("|i1", std::to_string(numbers.size()), numbers);
    };
    return sample_array("|S3", "", format) + bytes("\2\4") + sample_array("|i1", data_shape, data) + bytes(major) +
           bytes(minor);
}

std::uint64_t read_scipy_members(const Grid& grid, Path /*path*/, Path text) {
    const auto describe = [&] {
        const std::vector<std::vector<std::string>> names{
            {"format"}, {"shape"}, {"data"}, {"indptr", "row", "offsets"}, {"indices", "col"}};
        std::map<std::string, detail::Descriptor> members;
        for (std::size_t k = 0, begin = 0; k < names.size() && begin < text.size(); ++k) {
            const std::size_t end = text.find("\x93NUMPY", begin + 1);
            for (const std::string& name : names[k])
                (members[name + ".npy"] = detail::Descriptor::scratch(name)).write(text.substr(begin, end - begin));
            begin = end;
        }
        return detail::scipy_matrix(std::move(members), "a.npz");
    };
    return digest(*detail::open_array_matrix({grid.world(), "a.npz", "SciPy .npz", grid.world().size()}, describe, {}));
}

/// What follows this check is matio's.
std::uint64_t read_matlab_elements(const Grid& grid, Path path, Path /*text*/) {
    const detail::InputFile file(grid.world(), path);
    Index bytes = 0;
    agree(grid.world(), [&] {
        if (grid.world().rank() == 0 && file.size() >= 128) bytes = detail::verify_matlab_5(file);
    });
    return grid.world().broadcast(bytes);
}

std::string big_endian_words(std::initializer_list<std::uint32_t> words) {
    std::string bytes;
    for (const std::uint32_t word : words) {
        for (const int shift : {24, 16, 8, 0}) bytes += static_cast<char>(word >> shift);
    }
    return bytes;
}

}  // namespace

std::vector<Reader> matrix_readers() {
    using namespace std::string_literals;
    return {
        {"market",
         {"%%MatrixMarket matrix coordinate real general\n% note\n3 4 3\n1 1 2.5\n3 4 -1D2\n2 1 7\n",
          "%%MatrixMarket matrix array complex hermitian\n2 2\n1 0\n2 3\n4 0\n",
          "%%MatrixMarket matrix coordinate integer skew-symmetric\n3 3 2\n2 1 5\n3 2 -4\n"},
         read_matrix},
        {"boeing",
         {"title\n5 1 1 2 1\nRUA 3 3 4 0\n(4I2) (4I1) (1P,2D8.1) (2E8.1)\nF 1 0\n 1 3 4 5\n1323\n 1.0D+00-2.0D+00\n "
          "3.0D+00 4.0D+00\n",
          "title\n2 1 1 0\npsa 2 2 2 0\n(3(1X,I1)) (2I2)\n 1 2 3\n 2 2\n"},
         read_matrix},
        {"metis", {"% note\n4 2\n2\n1 4\n\n2\n", "3 2 111 2\n1 1 1 2 5\n1 1 1 1 5 3 6\n1 1 1 2 6\n"}, read_matrix},
        {"edges",
         {"# note\n0 1\n1 2\n5 0\n", "from,to,weight\n1,2,0.5\n2,3,1e3\n", "% bip x\n1 2 1 99\n3 4 1 99\n"},
         read_matrix},
        {"near_market",
         {"%%MatrixMarket\n%3 3 2\n1 2\n3 1\n", "3 3 2\n1 1 5\n2 3 4\n",
          "%%MatrixMarket matrix coordinate real general\n%%AMGX rhs\n2 2 1 1 0\n1 2 5\n1 7\n2 8\n"},
         read_matrix},
        {"tables",
         {"title\nid;To;From;Name;Weight\n1;3;1;\"a;\"\"b\";5\n2;2;3;;7\n", "1 3 {'weight': 2}\n3 2 {}\n",
          "# id u v\n1 1 3 a b\n2 3 2 c\n"},
         read_matrix},
        {"names",
         {"who,whom,n\nann,\"b, c\",2\n# d,ann,1\n(0, 1),ann,3\n",
          "\xff\xfe"
          "a\0 \0\xe8\0\n\0\xe8\0 \0c\0"s},
         read_matrix},
        {"renumber", {"-5 40\n40 7100000555\n9 9\n", "% bip x\n10 7\n30 5\n"}, read_matrix_with({.renumber = true})},
        {"dense", {",a,b\na,0,3\nb,4,0\n", "0,1,2\n1 0 0\n0 -2.5 0\n0 0 1\n"}, read_matrix_with({"dense"})},
        {"dimacs", {"c x\np edge 3 2\nn 1 5\ne 1 2\ne 3 2\n", "p min 2 1\na 1 2 0 9 4\n"}, read_matrix},
        {"hypre", {"0 2 0 2\n0 0 4\n2 1 -1.5\n"}, read_matrix_with({"hypre"})},
        {"petsc",
         {big_endian_words({1211216, 3, 2, 2, 1, 0, 1, 1, 0, 0x40100000, 0, 0xbff00000, 0, 1211214, 0}),
          big_endian_words({0, 1211216, 0, 1, 0, 1, ~0U, ~0U, 0x40100000, 0})},
         read_matrix},
        {"npy", {sample_array(">u2", "2, 2", "\0\1\0\0\0\0\2\0"s)}, read_matrix},
        {"npz",
         {sample_members("csr", "2,", "\5\6", "\0\1\2"s, "\3\1"), sample_members("coo", "1,", "\5", "\1", "\3"),
          sample_members("bsr", "1, 2, 2", "\5\6\7\1", "\0\1"s, "\1"),
          sample_members("dia", "1, 3", "\5\6\7", "\1", "")},
         read_scipy_members},
        {"matlab",
         {"MATLAB 5.0 MAT-file" + std::string(107, ' ') + "MI" +
          big_endian_words({14, 4, 0, 15, 12, 0x7801'0101, 0x00fe'ff61, 0x0062'0062})},
         read_matlab_elements},
        {"generator",
         {"stencil3d:3x4x2,points=27,shuffle", "rmat:5", "path:9"},
         [](const Grid& grid, Path, Path text) -> std::uint64_t {
             const auto source = open_generator(grid.world(), text);
             return std::max(source->shape().stored, source->shape().rows) < 5000 ? digest(*source) : 0;
         }},
        {"permutation",
         {"2\n4\n1\n3\n", "order\n4,3,2,1\n"},
         [](const Grid& grid, Path path, Path) { return digest_of(replicate(read_permutation(grid, path, 4))); }},
        {"groups", {"0\n7\n0\n-1\n"}, [](const Grid& grid, Path path, Path) {
             return digest_of(replicate(read_groups(grid, path, 4)));
         }}};
}

}  // namespace semigrid::test
