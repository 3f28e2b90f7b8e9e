// What people and programs call the columns of a table.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include <semigrid/primitives/model/types.hpp>

namespace semigrid::detail {

/// Two names that belong together as a source and a target.
struct NamedEnds {
    std::array<Index, 2> columns{0, 1};
    /// Empty for "source,target" and "u,v". Of "gene1,gene2" it is "gene": those might be two vertices themselves.
    std::string stem{};
};

std::optional<NamedEnds> named_ends(const std::vector<std::string>& names);

/// What a name says of a column of numbers.
enum class ColumnRole : std::uint8_t {
    unknown,
    row_number,    // or an edge's id
    unrelated,     // certainly not the value
    may_be_value,  // it is the value if nothing else can be
    value,
    hops,
};

/// Where the value is an edge's weight, and where it is a flow's bytes.
ColumnRole role_among_edges(std::string_view name);
ColumnRole role_among_flows(std::string_view name);

/// Whether it says nothing, as "V1" and "x" do.
bool is_placeholder(std::string_view name);

/// Whether it is a word that only a heading would have.
bool is_known_heading(std::string_view name);

/// "From Node ID" as "fromnodeid".
std::string plain_name(std::string_view name);

/// The same as "from", "node" and "id".
std::vector<std::string> plain_words(std::string_view text);

}  // namespace semigrid::detail
