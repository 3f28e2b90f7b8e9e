#include <atomic>
#include <bit>

#include <semigrid/io/matrices/generators.hpp>
#include <semigrid/io/matrices/group_file.hpp>
#include <semigrid/io/matrices/open_matrix.hpp>
#include <semigrid/io/matrices/permutation_file.hpp>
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

}  // namespace

std::vector<Reader> matrix_readers() {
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
         {"# note\n0 1\n1 2\n5 0\n", "from,to,weight\n1,2,0.5\n2,3,1e3\n", "% bip x\n1 2 1 99\n3 9 1 99\n"},
         read_matrix},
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
