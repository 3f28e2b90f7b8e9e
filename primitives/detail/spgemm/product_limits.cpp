#include <semigrid/primitives/detail/spgemm/product_limits.hpp>

#include <fmt/format.h>

#include <numeric>

#include <semigrid/primitives/parallel/machine.hpp>

namespace semigrid::detail {

Layout layout_on(const Grid& grid, const Layout& layout) {
    if (layout.grid() == grid) return layout;
    return {grid, layout.size(),
            layout.distribution() == Distribution::runs ? Distribution::dealt : layout.distribution()};
}

void require_same_ranks(const Layout& a, const Layout& b) {
    if (!(a.grid().team() == b.grid().team())) throw Error("the operands lie on different ranks");
}

void require_same_shape(const Layout& a_rows, const Layout& a_columns, const Layout& b_rows, const Layout& b_columns) {
    require_same_ranks(a_rows, b_rows);
    if (a_rows.size() == b_rows.size() && a_columns.size() == b_columns.size()) return;
    throw Error(fmt::format("a {} x {} matrix and a {} x {} one cannot be combined element by element", a_rows.size(),
                            a_columns.size(), b_rows.size(), b_columns.size()));
}

void require_inner_sizes_match(const Layout& a_rows, const Layout& a_columns, const Layout& b_rows,
                               const Layout& b_columns) {
    require_same_ranks(a_rows, b_rows);
    if (a_columns.size() == b_rows.size()) return;
    throw Error(fmt::format("a {} x {} matrix cannot multiply a {} x {} one", a_rows.size(), a_columns.size(),
                            b_rows.size(), b_columns.size()));
}

ProductPlan plan_product(const Pattern& a, const Pattern& visits) {
    if (a.entries == 0 || visits.entries == 0) return {{0, visits.column_count}, 0};
    Slot longest = 0;
    for (Slot column = 0; column < a.column_count; ++column) longest = std::max(longest, a.length(column));
    const auto usual = static_cast<Index>(a.mean_length());
    const int threads = threads_for(static_cast<std::size_t>(visits.entries * usual), elementwise_grain);
    ProductPlan plan{{}, Index{visits.entries} * longest};
    // Counting the products is a scattered load for each visit, which only uneven columns repay.
    if (threads == 1 || longest <= 4 * usual) {
        for (int part = 0; part <= threads; ++part) plan.runs.push_back(visits.first_column_of_part(part, threads));
        return plan;
    }
    Buffer<Index> before(static_cast<std::size_t>(visits.column_count) + 1, 0);
    visits.for_each_run_of_columns([&](Slot begin, Slot end) {
        for (Slot column = begin; column < end; ++column) {
            for (const Slot inner : visits.column(column)) before[column + 1] += a.length(inner) + 1;
        }
    });
    std::partial_sum(before.begin(), before.end(), before.begin());
    plan.most_products = before[visits.column_count];
    for (int part = 0; part < threads; ++part) {
        const Index* const first = std::ranges::lower_bound(before, part_begin(plan.most_products, part, threads));
        plan.runs.push_back(static_cast<Slot>(first - before.begin()));
    }
    plan.runs.push_back(visits.column_count);
    return plan;
}

Index least_product_entries(const Pattern& a, const Pattern& b) {
    Index entries = 0;
    for (Slot column = 0; column < b.column_count; ++column) {
        Slot longest = 0;
        for (const Slot inner : b.column(column)) longest = std::max(longest, a.length(inner));
        entries += longest;
    }
    return entries;
}

Index room_for_entries(const Communicator& team, Index most_products, std::size_t value_bytes) {
    constexpr double never_a_problem = 256e6;
    constexpr double with_room_to_grow = 1.5;
    const double bytes_an_entry = with_room_to_grow * static_cast<double>(sizeof(Slot) + value_bytes);
    if (bytes_an_entry * static_cast<double>(team.all_reduce<Max>(most_products)) < never_a_problem)
        return most_block_entries;
    return std::min(most_block_entries, static_cast<Index>(memory_of_each_rank(team) / bytes_an_entry));
}

}  // namespace semigrid::detail
