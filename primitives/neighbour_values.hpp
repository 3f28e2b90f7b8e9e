#pragma once

#include <semigrid/primitives/containers/graph.hpp>
#include <semigrid/primitives/detail/spmspv/expand_fold.hpp>

namespace semigrid {

/// SPMSPV without the sum: it shows each vertex its neighbours' values, for a step that needs them one by one.
template <Value T>
class NeighbourValues {
public:
    explicit NeighbourValues(const Graph& graph) : graph_(graph) {}

    /// Calls visit(x[j], values) with x[i] for the neighbours i of j that are in this rank's block, if there are any.
    /// x must hold whole components. It costs their entries. `visit` must not communicate, and what it throws reaches
    /// all ranks. Collective.
    template <class Visit>
    void for_each(const SparseVector<T>& x, Visit visit) {
        const Layout& vertices = graph_.vertices();
        const Grid& grid = graph_.grid();
        detail::require_same_layout(vertices, x.layout(), "NeighbourValues");
        const detail::CallScope call(Primitive::other, x.slots().size(), grid.team().size() > 1);
        Buffer<detail::Packed<T>> columns;
        if (grid.is_member()) {
            const auto value_of = [&](std::size_t k) { return x.values()[k]; };
            const detail::BlockSide rows = detail::row_side(vertices);
            of_row_.resize(rows.size());
            const auto at_rows = detail::expand<T>(grid, rows, x.slots(), value_of);
            for (const detail::Packed<T>& row : at_rows.frontier()) of_row_[row.slot()] = row.value();
            columns.append(detail::expand<T>(grid, detail::column_side(vertices), x.slots(), value_of).frontier());
        }
        agree(grid.team(), [&] {
            const detail::Pattern& pattern = storage_of(graph_).pattern;
            if (pattern.entries == 0) return;
            Buffer<T> values;
            for (const detail::Packed<T>& column : columns) {
                const std::span<const Slot> rows = pattern.column(column.slot());
                values.resize(rows.size());
                std::ranges::transform(rows, values.begin(),
                                       [of_row = of_row_.data()](Slot row) { return of_row[row]; });
                if (!rows.empty()) visit(column.value(), std::span<const T>(values));
            }
        });
    }

private:
    Graph graph_;
    Buffer<T> of_row_;
};

}  // namespace semigrid
