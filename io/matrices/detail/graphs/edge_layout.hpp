// Where a table's edges start, and which of its columns are what. It is worked out from the table's head alone.
#pragma once

#include <array>
#include <optional>

#include <semigrid/io/matrices/detail/tables/table_head.hpp>

namespace semigrid::detail {

/// What the comments of the SNAP and KONECT collections say.
struct CollectionComments {
    bool lists_edges = false;
    bool undirected = false;
    bool bipartite = false;
    bool dynamic = false;           // a line may take an edge away
    std::array<Index, 3> stated{};  // edges, rows and columns; 0 if not
};

struct EdgeLayout {
    Index first_line = 0;
    Index width = 0;  // the most cells that a line may have
    char separator = ' ';
    std::array<Index, 2> ends{0, 1};   // the columns of the source and the target
    std::optional<Index> edge_number;  // a word there marks a line that is no edge, such as a total
    std::optional<Index> weight;
    std::string weight_name;  // if its column is not the usual one

    bool has_only_numbers = false;  // then any separator does, and all lines are equally wide
    bool has_names = false;
    bool ends_in_free_text = false;  // whose blanks make no cells
    bool has_heading = false;        // that names some column as an edge table would
    bool heading_is_certain = false;
    CollectionComments comments;

    std::optional<std::pair<Index, std::string>> refusal;  // a line and a cause, if it is read as edges
    std::vector<std::pair<Index, std::string>> guesses;    // likewise
};

/// Nothing if the lines make no table. With `all_are_names`, even numbers are names. It does not communicate.
std::optional<EdgeLayout> edge_layout(const TableHead& head, bool all_are_names);

}  // namespace semigrid::detail
