// What people and programs call the columns of an edge table.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include <semigrid/primitives/model/types.hpp>

namespace semigrid::detail {

struct VertexColumns {
    Index source = 0;
    Index target = 1;
    bool is_certain = false;  // "source,target" is; "a,b" and "node1,node2" might be vertices themselves
};

/// Nothing unless two of the names make a pair.
std::optional<VertexColumns> vertex_columns(const std::vector<std::string>& names);

/// Whether a column numbers the edges. pandas and R give theirs no name.
bool names_edge_ids(std::string_view name);

bool names_weights(std::string_view name);

}  // namespace semigrid::detail
