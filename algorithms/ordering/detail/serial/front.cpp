#include <semigrid/algorithms/ordering/detail/serial/front.hpp>

namespace semigrid::detail {
namespace {

Lists one_of_each(const Lists& lists, const Lists& groups) {
    Lists kept;
    for (Slot group = 0; group < groups.count(); ++group) {
        const std::span<const Slot> list = lists[groups[group].front()];
        kept.items.insert(kept.items.end(), list.begin(), list.end());
        kept.close();
    }
    return kept;
}

}  // namespace

FrontProblem::FrontProblem(const Lists& rows_of_given, Slot row_count) {
    const Lists by_row = transposed(rows_of_given, row_count);
    const Lists equal_rows = equal_lists(by_row);
    for (Slot row = 0; row < equal_rows.count(); ++row) row_weight.push_back(static_cast<Slot>(equal_rows[row].size()));
    const Lists by_vertex = transposed(one_of_each(by_row, equal_rows), rows_of_given.count());
    members = equal_lists(by_vertex);
    rows_of = one_of_each(by_vertex, members);
    vertices_of = transposed(rows_of, equal_rows.count());
}

Index FrontProblem::cost(const Order& order) const {
    std::vector<char> has_entered(row_weight.size());
    Index entered = 0;
    Index sum = 0;
    for (const Slot vertex : order) {
        for (const Slot row : rows_of[vertex]) entered += std::exchange(has_entered[row], 1) != 0 ? 0 : row_weight[row];
        sum += entered * weight(vertex);
    }
    return sum;
}

Order FrontProblem::expanded(const Order& order) const {
    Order all;
    for (const Slot vertex : order) all.insert(all.end(), members[vertex].begin(), members[vertex].end());
    return all;
}

}  // namespace semigrid::detail
