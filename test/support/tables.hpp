// A whole matrix on every rank, as a table, to hold the distributed ones against.
#pragma once

#include <semigrid/test/support/helpers.hpp>

namespace semigrid::test {

using Table = std::map<std::pair<Index, Index>, double>;

inline Table table_of(const std::vector<Triple<double>>& entries) {
    Table table;
    for (const auto& [row, column, value] : entries) table[{row, column}] = value;
    CHECK(table.size() == entries.size());
    return table;
}

/// It also checks that the blocks are in the form that the kernels need.
template <class T>
Table table_of(const Matrix<T>& matrix) {
    const detail::Pattern& pattern = storage_of(matrix).pattern;
    bool ascends = true;
    for (Slot column = 0; pattern.entries > 0 && column < pattern.column_count; ++column) {
        const auto rows = pattern.column(column);
        ascends = ascends && std::ranges::adjacent_find(rows, std::greater_equal{}) == rows.end();
    }
    CHECK(ascends);
    std::vector<Triple<double>> mine;
    matrix.for_each_local_entry([&](Index row, Index column, T value) { mine.push_back({row, column, 1.0 * value}); });
    return table_of(from_all_ranks(mine));
}

/// The entries for which keep(row, column, value) holds.
template <class Keep>
Table where(Table table, Keep keep) {
    std::erase_if(table, [&](const auto& entry) { return !keep(entry.first.first, entry.first.second, entry.second); });
    return table;
}

/// The k greatest of each column, where the lower row wins a tie.
inline Table greatest_of_each_column(const Table& table, Index k) {
    std::map<Index, std::vector<std::pair<double, Index>>> columns;
    for (const auto& [at, value] : table) columns[at.second].emplace_back(-value, at.first);
    Table kept;
    for (auto& [column, entries] : columns) {
        std::ranges::sort(entries);
        for (Index n = 0; n < std::min(k, std::ssize(entries)); ++n)
            kept[{entries[n].second, column}] = -entries[n].first;
    }
    return kept;
}

/// Its operands do not commute.
struct MinMinus : Min {
    static double multiply(double a, double b) { return a - 2 * b; }
};

struct Operands {
    Index rows;
    Index inner;
    Index columns;
    Index entries;
};

/// Calls check(size, random, dealt), where dealt(length) gives a layout. The sizes are smaller than the grid, empty,
/// with empty blocks, nearly full, and large enough to be dealt.
template <class Check>
void for_each_size_and_grid(Check check) {
    constexpr std::array<Operands, 8> sizes{{{0, 0, 0, 0},
                                             {1, 1, 1, 1},
                                             {3, 0, 2, 0},
                                             {2, 5, 1, 6},
                                             {20, 31, 17, 0},
                                             {23, 19, 40, 9},
                                             {70, 24, 18, 600},
                                             {700, 650, 800, 900}}};
    on_every_kind_of_grid([&](const Grid& grid) {
        for (const Operands& size : sizes) {
            CAPTURE(size.rows, size.inner, size.columns);
            const auto run = [&] {
                Random random(size.rows);
                check(size, random, [&grid](Index length) { return Layout(grid, length, Distribution::dealt); });
            };
            if (world().size() <= 2) {
                on_one_and_many_threads(run);
            } else {
                run();
            }
        }
    });
}

}  // namespace semigrid::test
