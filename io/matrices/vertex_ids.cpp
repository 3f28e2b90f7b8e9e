#include <semigrid/io/matrices/vertex_ids.hpp>

#include <numeric>

#include <semigrid/io/matrices/detail/graphs/edge_list_file.hpp>
#include <semigrid/primitives/indexing.hpp>
#include <semigrid/primitives/parallel/machine.hpp>

namespace semigrid {
namespace {

std::string lines_of_ids(const EntrySource& source, std::span<const Index> rows) {
    agree(source.communicator(), [&, size = source.shape().rows] {
        for (const Index row : rows) {
            if (row < 0 || row >= size) throw LocalError(source.name() + ": there is no row " + std::to_string(row));
        }
    });
    const auto* const edges = dynamic_cast<const detail::EdgeList*>(&source);
    if (edges != nullptr && edges->row_numbering() != nullptr) return edges->row_numbering()->lines_for(rows);
    const Index base = vertex_ids(source) == VertexIds::from_zero ? 0 : 1;
    std::string lines;
    for (const Index row : rows) lines.append(std::to_string(row + base)).push_back('\n');
    return lines;
}

}  // namespace

VertexIds vertex_ids(const EntrySource& source) {
    const auto* const edges = dynamic_cast<const detail::EdgeList*>(&source);
    return edges != nullptr ? edges->ids() : VertexIds::from_one;
}

std::string id_of_row(const EntrySource& source, Index row) {
    std::string line = lines_of_ids(source, {&row, 1});
    line.pop_back();
    return line;
}

void write_ids(const EntrySource& source, OutputFile& file) {
    const Communicator& comm = source.communicator();
    const Index first = part_begin(source.shape().rows, comm.rank(), comm.size());
    const Index count = part_begin(source.shape().rows, comm.rank() + 1, comm.size()) - first;
    require_memory(comm, 32.0 * static_cast<double>(count), source.name() + ": an id for each row");
    Buffer<Index> rows(count);
    std::iota(rows.begin(), rows.end(), first);
    const std::string lines = lines_of_ids(source, rows);
    file.append({&lines, 1});
}

void write_ids(const EntrySource& source, const DenseVector<Index>& rows, OutputFile& file) {
    const DenseVector<Index> in_order = redistribute(rows, Layout(rows.layout().grid(), rows.layout().size()));
    const std::string lines = lines_of_ids(source, in_order.local());
    file.append({&lines, 1});
}

}  // namespace semigrid
