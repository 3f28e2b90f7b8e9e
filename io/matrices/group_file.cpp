#include <semigrid/io/matrices/group_file.hpp>

#include <semigrid/io/text/detail/integer_list.hpp>
#include <semigrid/primitives/indexing.hpp>

namespace semigrid {

DenseVector<Index> read_groups(const Grid& grid, const std::string& path, Index rows) {
    const detail::TextFile file(grid.team(), path);
    const detail::IntegerList list = detail::read_integer_list(file, "the group");
    require_length(file, list, rows, "groups");
    DenseVector<Index> groups(Layout(grid, rows));
    scatter(groups, list.places(), list.values);
    return groups;
}

}  // namespace semigrid
