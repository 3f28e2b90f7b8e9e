#pragma once

#include <semigrid/io/matrices/detail/file_source.hpp>
#include <semigrid/io/matrices/detail/graphs/edge_layout.hpp>
#include <semigrid/io/matrices/detail/graphs/vertex_numbering.hpp>
#include <semigrid/io/matrices/detail/tables/table_summary.hpp>
#include <semigrid/io/matrices/vertex_ids.hpp>

namespace semigrid::detail {

/// An edge a line, as `layout` describes. All but the accessors is collective.
class EdgeList : public FileSource {
public:
    /// `summary` spares a pass over the file. If there is one, the vertices are the first two of its numbers.
    EdgeList(TextFile text, EdgeLayout layout, const TableSummary* summary, const ReadOptions& options,
             Feedback callbacks);

    VertexIds ids() const;

    /// Null unless the ids are renumbered or names.
    const VertexNumbering* row_numbering() const { return numberings_[0].get(); }

private:
    void read(const EntrySink& sink) override;
    LineCounts survey();
    void number_vertices(LineScan& scan, std::vector<std::array<VertexSet, 2>>& seen);
    void take_ids_as_indices(const LineCounts& counts, bool keeps_unused);

    EdgeLayout layout_;
    LineMark first_;
    bool is_numbered_anew_;
    Index base_ = 0;
    std::uint64_t name_seed_ = 0;
    std::array<std::shared_ptr<const VertexNumbering>, 2> numberings_;  // one and the same, unless it is bipartite
};

}  // namespace semigrid::detail
