// A product on a grid of any shape (SUMMA, van de Geijn and Watts). The rank at (i, j) fetches a panel of each operand:
// the blocks of A in grid row i, and those of B in grid column j. Members of the grid only.
#pragma once

#include <semigrid/primitives/containers/matrix.hpp>
#include <semigrid/primitives/detail/storage/halo.hpp>
#include <semigrid/primitives/parallel/exchange.hpp>

namespace semigrid::detail {

struct Run {
    int begin;
    int end;
};

/// A part of a matrix: some of its row blocks, in the columns of some ranks' pieces.
struct Window {
    Run row_blocks;
    Run pieces;
};

/// The inner dimension goes in stages, each a run of whole blocks of both operands.
struct Stage {
    int number;
    int count;

    Run of(int parts) const { return {parts / count * number, parts / count * (number + 1)}; }
};

/// As few stages as keep a rank's panels small. `entries` is of its larger block, of either operand. Throws if a panel
/// would be too large even so. Collective over the members.
int count_stages(const Layout& inner, Index entries, std::size_t value_bytes);

/// The window of each member, by its grid row and grid column.
using WindowOf = std::function<Window(int row, int column)>;

/// Who sends this rank's window to it, and which of its own columns go to whom.
struct PanelRoutes {
    PanelRoutes(const Layout& columns, const WindowOf& window_of);

    struct Slice {
        int rank;
        Slot begin;
        Slot end;
    };
    Window window;
    std::vector<Slice> slices;
    std::vector<int> sources;  // by column block, and then by row block
};

/// This rank's window as one block, whose positions count from the window's corner.
template <class T>
Storage<T> fetch_panel(const Matrix<T>& matrix, const WindowOf& window_of) {
    const Storage<T>& block = storage_of(matrix);
    const Slot* const own_starts = block.pattern.starts;
    const PanelRoutes routes(matrix.columns(), window_of);
    const auto fetch = [&]<class Item>(const Item* items, bool by_entry) {
        std::vector<Outgoing> outgoing;
        for (const auto [rank, begin, end] : routes.slices) {
            const auto slice = by_entry ? std::span(items + own_starts[begin], items + own_starts[end])
                                        : std::span(items + begin, items + end + 1);
            outgoing.push_back({rank, std::as_bytes(slice)});
        }
        return exchange_with<Item>(matrix.grid().world(), outgoing, routes.sources);
    };
    const Parcels<Slot> starts = fetch(own_starts, false);
    Parcels<Slot> rows = fetch(block.pattern.rows, true);
    Parcels<T> values = fetch(block.values, true);

    const auto [row_blocks, pieces] = routes.window;
    const auto first_row_of = [&, top = row_blocks.begin](int row_block) {
        const int pieces_a_block = matrix.grid().columns();
        return static_cast<Slot>(matrix.rows().begin_of_piece(row_block * pieces_a_block) -
                                 matrix.rows().begin_of_piece(top * pieces_a_block));
    };
    const Index columns = matrix.columns().begin_of_piece(pieces.end) - matrix.columns().begin_of_piece(pieces.begin);
    CscArrays<T> panel{first_row_of(row_blocks.end), static_cast<Slot>(columns), static_cast<Slot>(rows.items.size())};

    // Each column gets its length, and then its part of each block, from the top down.
    const auto height = static_cast<std::size_t>(row_blocks.end - row_blocks.begin);
    panel.starts = Buffer<Slot>(static_cast<std::size_t>(columns) + 2, 0);
    const auto for_each_source = [&](auto visit) {
        Slot* first_column = panel.starts.data() + 1;
        for (std::size_t source = 0; source < starts.count(); ++source) {
            visit(source, starts[source], first_column);
            if ((source + 1) % height == 0) first_column += starts[source].size() - 1;
        }
    };
    for_each_source([](std::size_t, std::span<const Slot> from, Slot* length) {
        for (std::size_t k = 1; k < from.size(); ++k) length[k] += from[k] - from[k - 1];
    });
    std::partial_sum(panel.starts.begin(), panel.starts.end(), panel.starts.begin());
    if (height == 1) {  // the columns have arrived end to end
        std::copy(panel.starts.begin() + 1, panel.starts.end(), panel.starts.begin());
        panel.rows = std::move(rows.items);
        panel.values = std::move(values.items);
        return stored(std::move(panel));
    }
    panel.rows.resize(rows.items.size());
    panel.values.resize(rows.items.size());
    for_each_source([&, top = row_blocks.begin](std::size_t source, std::span<const Slot> from, Slot* next) {
        const Slot first_row = first_row_of(top + static_cast<int>(source % height));
        const Slot* row = rows[source].data();
        const T* value = values[source].data();
        for (std::size_t column = 0; column + 1 < from.size(); ++column) {
            const Slot begin = std::exchange(next[column], next[column] + from[column + 1] - from[column]);
            for (Slot k = begin, end = next[column]; k < end; ++k) {
                panel.rows[k] = first_row + *row++;
                panel.values[k] = *value++;
            }
        }
    });
    return stored(std::move(panel));
}

/// All of a matrix, of which only the columns that a halo touches have their entries.
template <class T>
Storage<T> halo_panel(const Matrix<T>& matrix, const Halo& halo) {
    const Storage<T>& block = storage_of(matrix);
    const Pattern& own = block.pattern;
    const auto& [ghosts, own_slots] = halo.ghosts();
    Parcels<Slot> lengths{{}, own_slots.offsets};
    Parcels<Slot> rows{{}, {0}};
    Parcels<T> values;
    for (std::size_t parcel = 0; parcel < own_slots.count(); ++parcel) {
        for (const Slot column : own_slots[parcel]) {
            lengths.items.push_back(own.length(column));
            rows.items.append(own.column(column));
            values.items.append({block.values + own.starts[column], own.column(column).size()});
        }
        rows.offsets.push_back(rows.items.size());
    }
    values.offsets = rows.offsets;
    lengths = halo.from_owners(lengths);
    rows = halo.from_owners(rows);
    values = halo.from_owners(values);

    const std::size_t entries = rows.items.size() + static_cast<std::size_t>(own.entries);
    if (matrix.grid().members().template all_reduce<Max>(entries) > most_block_entries)
        throw Error("a rank would fetch 2^31 entries or more for this product: use more ranks");
    CscArrays<T> panel{own.row_count, static_cast<Slot>(matrix.columns().size()), static_cast<Slot>(entries)};
    panel.starts = Buffer<Slot>(static_cast<std::size_t>(panel.column_count) + 1, 0);
    for (std::size_t k = 0; k < ghosts.items.size(); ++k) panel.starts[ghosts.items[k] + 1] = lengths.items[k];
    for (Slot column = 0; column < own.column_count; ++column)
        panel.starts[halo.first() + column + 1] = own.length(column);
    std::partial_sum(panel.starts.begin(), panel.starts.end(), panel.starts.begin());
    const auto around_own = [&]<class Item>(std::span<const Item> fetched, const Item* mine, Buffer<Item>& all) {
        all.reserve(entries);
        all.append(fetched.first(panel.starts[halo.first()]));
        all.append({mine, static_cast<std::size_t>(own.entries)});
        all.append(fetched.subspan(panel.starts[halo.first()]));
    };
    around_own(std::span<const Slot>(rows.items), own.rows, panel.rows);
    around_own(std::span<const T>(values.items), block.values, panel.values);
    return stored(std::move(panel));
}

/// A's rows for this rank's block of A B, within a stage.
template <class T>
Storage<T> row_panel(const Matrix<T>& a, Stage stage) {
    const Grid& grid = a.grid();
    if (grid.columns() == 1) return storage_of(a);
    return fetch_panel(a, [&](int row, int) { return Window{{row, row + 1}, stage.of(grid.size())}; });
}

/// B's columns for it.
template <class T>
Storage<T> column_panel(const Matrix<T>& b, Stage stage) {
    const int rows = b.grid().rows();
    if (rows == 1) return storage_of(b);
    return fetch_panel(b, [&](int, int column) {
        return Window{stage.of(rows), {column * rows, (column + 1) * rows}};
    });
}

/// A's columns for this rank's block of Aᵀ B.
template <class T>
Storage<T> transposed_panel(const Matrix<T>& a, Stage stage) {
    const Grid& grid = a.grid();
    if (grid.size() == 1) return storage_of(a);
    return fetch_panel(a, [&](int row, int) {
        return Window{stage.of(grid.rows()), {row * grid.columns(), (row + 1) * grid.columns()}};
    });
}

}  // namespace semigrid::detail
