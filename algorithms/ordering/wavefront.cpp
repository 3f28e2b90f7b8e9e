#include <semigrid/algorithms/ordering/wavefront.hpp>

#include <semigrid/primitives/primitives.hpp>
#include <semigrid/primitives/shipping_rule.hpp>

namespace semigrid {
namespace {

/// Row i needs the unknowns j at which it has entries.
Matrix<bool> strict_triangle(const Grid& grid, EntrySource& source, Triangle triangle) {
    const auto in_triangle = [=](const Entry& entry) -> std::optional<Triple<bool>> {
        if (triangle == Triangle::lower ? entry.column >= entry.row : entry.column <= entry.row) return std::nullopt;
        return Triple<bool>{entry.row, entry.column, true};
    };
    return build_matrix<bool, Or>(grid, source, in_triangle, /*needs_values=*/false);
}

/// Gives false if the shipping rule ends it.
bool find_levels(const Matrix<bool>& needs, DenseVector<Index>& level, ShippingRule rule) {
    const auto none = [](int count) { return count == 0; };
    DenseVector<int> unmet = spmspv<PlusOne>(needs, DenseVector<bool>(needs.columns(), true));
    auto front = select_if(unmet, none);
    for (Index depth = 0; !front.empty(); ++depth) {
        if (!rule.stays_after(front.size())) return false;
        set(level, front, depth);
        const auto met = transform(spmspv<PlusOne>(needs, front), std::negate{});
        set<Plus>(unmet, met);
        front = select(met, unmet, none);
    }
    return true;
}

/// Many thin levels cost a grid a round of communication each, and one rank none.
void find_levels_on_rank_0(const Matrix<bool>& needs, DenseVector<Index>& level) {
    Buffer<Triple<bool>> entries;
    needs.for_each_local_entry([&](Index row, Index column, bool) { entries.push_back({row, column, true}); });
    entries = deliver(needs.grid().team(), std::move(entries), [](const auto&) { return 0; });
    const Layout rows(Grid::of_this_rank(), needs.grid().rank() == 0 ? needs.rows().size() : 0);
    DenseVector<Index> found(rows);
    agree(needs.grid().team(), [&] {
        MatrixBuilder<bool, Or> builder(rows, rows);
        builder.add(entries);
        find_levels(builder.finish(), found, {});
    });
    scatter(level, DenseVector(Indices(rows)).local(), found.local());
}

}  // namespace

Wavefronts wavefronts(const Grid& grid, EntrySource& source, Triangle triangle, const Shipping& shipping) {
    require_square(source);
    const Matrix<bool> needs = strict_triangle(grid, source, triangle);
    const Layout blocks(grid, needs.rows().size());
    DenseVector<Index> level(needs.rows());
    grid.run([&] {
        const auto rule = rule_for_whole(grid, {blocks.size(), needs.entries()}, 1, shipping);
        if (!find_levels(needs, level, rule)) find_levels_on_rank_0(needs, level);
    });

    Wavefronts result{redistribute(level, blocks), DenseVector<Index>(blocks)};
    const SparseVector<Index> by_row(result.level);
    scatter(result.permutation, sortperm(by_row), Indices(blocks));
    result.levels = std::max<Index>(reduce<Max>(result.level), -1) + 1;
    DenseVector<Index> width(Layout(grid, result.levels), 0);
    scatter<Plus>(width, by_row, View(blocks, [](Slot) { return Index{1}; }));
    result.widest = std::max<Index>(reduce<Max>(width), 0);
    return result;
}

}  // namespace semigrid
