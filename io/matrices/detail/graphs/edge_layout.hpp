// What an edge list's head says of its edges.
#pragma once

#include <semigrid/io/matrices/open_matrix.hpp>
#include <semigrid/io/tables/detail/table_reading.hpp>

namespace semigrid::detail {

/// What the comments and titles say, as those of the SNAP and KONECT collections do.
struct CollectionComments {
    bool is_konect = false;
    bool undirected = false;
    bool bipartite = false;
    bool dynamic = false;           // a line may take an edge away
    std::array<Index, 3> stated{};  // edges, rows and columns; 0 if not
};

CollectionComments read_comments(const Table& table);

struct EdgeLayout {
    Table table;
    Columns columns;
    CollectionComments comments;
    bool has_names = false;
    bool may_start_with_heading = false;  // unless a name of the first row comes again
    std::optional<Index> kind{};          // a column that says "Directed" or "Undirected", as Gephi's
};

/// Throws an Error unless the table has one reading as edges. It does not communicate.
EdgeLayout edge_layout(const TextFile& file, const Table& table, const ReadOptions& options);

}  // namespace semigrid::detail
