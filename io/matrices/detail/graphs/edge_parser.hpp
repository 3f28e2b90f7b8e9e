#pragma once

#include <semigrid/io/matrices/detail/graphs/edge_layout.hpp>
#include <semigrid/io/text/detail/number_line.hpp>

namespace semigrid::detail {

/// One line of an edge table at a time, which must come from a LineReader. Each thread needs its own.
class alignas(64) EdgeParser {
public:
    /// With `takes_any_integer`, an id may be negative or very large.
    EdgeParser(const EdgeLayout& layout, bool takes_any_integer)
        : layout_(&layout), takes_any_integer_(takes_any_integer), cells_(layout.table, layout.columns.free_text) {}

    /// Whether the line has an edge, which is then in the members below. Throws BadLine.
    bool read(std::string_view line) { return layout_->table.has_only_numbers ? read_numbers(line) : read_cells(line); }

    /// Whether a comment would be an edge if its mark were part of a name, as a hashtag's is.
    bool may_be_an_edge(std::string_view comment);

    std::array<Index, 2> ids{};
    std::array<std::string_view, 2> names;  // instead, if the layout has names
    std::optional<double> weight;

private:
    bool read_numbers(std::string_view line);
    bool read_cells(std::string_view line);
    Index id_of(const Number& number) const;

    const EdgeLayout* layout_;
    bool takes_any_integer_;
    NumberLine numbers_;
    RowSplitter cells_;
};

}  // namespace semigrid::detail
