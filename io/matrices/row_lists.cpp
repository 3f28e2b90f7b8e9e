#include <semigrid/io/matrices/row_lists.hpp>

#include <fmt/format.h>

#include <semigrid/io/text/detail/integer_list.hpp>
#include <semigrid/primitives/indexing.hpp>
#include <semigrid/primitives/parallel/shares.hpp>

namespace semigrid {

DenseVector<Index> read_groups(const Grid& grid, const std::string& path, Index rows) {
    const detail::TextFile file(grid.team(), path);
    const detail::IntegerList list = detail::read_integer_list(file, "the group");
    require_length(file, list, rows, "groups");
    DenseVector<Index> groups(Layout(grid, rows));
    scatter(groups, list.places(), list.values);
    return groups;
}

std::vector<Index> read_starts(const Communicator& comm, const std::string& path, Index vertices) {
    const detail::TextFile file(comm, path);
    const detail::IntegerList list = detail::read_integer_list(file, "the vertex");
    if (list.total == 0) throw Error(at_line(file, std::max<Index>(list.last_line, 1), "the file lists no vertex"));
    std::vector<Index> starts;
    agree(comm, [&] {
        for (std::size_t k = 0; k < list.values.size(); ++k) {
            if (list.values[k] < 1 || list.values[k] > vertices) {
                throw LocalError(at_line(file, list.lines[k],
                                         fmt::format("the vertex {} is not from 1 to {}", list.values[k], vertices)));
            }
            starts.push_back(list.values[k] - 1);
        }
    });
    return join_shares(comm, std::move(starts));
}

}  // namespace semigrid
