#include <semigrid/io/matrices/permutation_file.hpp>

#include <fmt/format.h>

#include <filesystem>

#include <semigrid/io/matrices/write_matrix.hpp>
#include <semigrid/io/text/detail/integer_list.hpp>
#include <semigrid/primitives/indexing.hpp>

namespace semigrid {
namespace {

/// Throws the first fault in the file, and otherwise makes the values 0-based.
void check_range(const detail::TextFile& file, detail::IntegerList& list, Index size, Index base) {
    agree(file.communicator(), [&] {
        for (std::size_t k = 0; k < list.values.size(); ++k) {
            if (const Index value = list.values[k]; value < base || value >= size + base) {
                throw LocalError(at_line(file, list.lines[k],
                                         fmt::format("the index {} is outside {} to {}{}", value, base, size + base - 1,
                                                     base == 0 ? ", since the file counts from 0" : "")));
            }
            list.values[k] -= base;
        }
    });
}

void check_no_repeats(const detail::TextFile& file, const detail::IntegerList& list, const Layout& layout, Index base) {
    using Sighting = Indexed<Index>;  // place in the list, and line
    Buffer<Sighting> mine(list.values.size());
    for (std::size_t k = 0; k < mine.size(); ++k) mine[k] = {list.before + static_cast<Index>(k), list.lines[k]};
    DenseVector<Sighting> earliest(layout, Min::identity<Sighting>());
    scatter<Min>(earliest, list.values, mine);
    const Buffer<Sighting> first = gather(earliest, list.values);
    agree(file.communicator(), [&] {
        for (std::size_t k = 0; k < mine.size(); ++k) {
            if (first[k] == mine[k]) continue;
            throw LocalError(
                at_line(file, list.lines[k],
                        fmt::format("the index {} is repeated from line {}", list.values[k] + base, first[k].index)));
        }
    });
}

}  // namespace

DenseVector<Index> read_permutation(const Grid& grid, const std::string& path, Index size, PermutationFormat format) {
    std::error_code missing;
    if (size == 0 && grid.team().broadcast(std::filesystem::file_size(path, missing) == 0))
        return DenseVector<Index>(Layout(grid, 0));
    const detail::TextFile file(grid.team(), path);
    detail::IntegerList list = detail::read_integer_list(file, "the index");
    const Index base = format.zero_based || grid.team().all_reduce<Or>(std::ranges::count(list.values, 0) > 0) ? 0 : 1;
    require_length(file, list, size, "indices");
    check_range(file, list, size, base);
    const Layout layout(grid, size);
    check_no_repeats(file, list, layout, base);

    const Buffer<Index> places = list.places();
    DenseVector<Index> permutation(layout);
    scatter(permutation, format.inverse ? list.values : places, format.inverse ? places : list.values);
    return permutation;
}

void write_permutation(const DenseVector<Index>& permutation, OutputFile& file, PermutationFormat format) {
    const Layout in_order(permutation.layout().grid(), permutation.layout().size());
    if (format.inverse) return write_permutation(invert(permutation, in_order), file, {format.zero_based});
    write_vector(DenseVector(view([base = format.zero_based ? 0 : 1](Index old) { return old + base; }, permutation)),
                 file);
}

}  // namespace semigrid
