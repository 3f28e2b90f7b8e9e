// Calls a user's function on each entry of a block, with the indices and the vectors that it takes.
#pragma once

#include <semigrid/primitives/detail/storage/side_values.hpp>

namespace semigrid::detail {

template <Side AlongSide, class Values>
struct AtSide {
    Values values;

    /// A function of (row, column).
    auto reader() const {
        return [read = values.reader()](Slot row, Slot column) { return read(AlongSide == Side::rows ? row : column); };
    }
};

template <class T, Side AlongSide, class Y>
AtSide<AlongSide, SideValues<ValueOf<Y>>> at_side(const Matrix<T>& matrix, const Along<AlongSide, Y>& along) {
    require_same_layout(AlongSide == Side::rows ? matrix.rows() : matrix.columns(), along.vector.layout(),
                        AlongSide == Side::rows ? "by_row" : "by_column");
    using Values = SideValues<ValueOf<Y>>;
    return {AlongSide == Side::rows ? Values::at_rows(matrix, along.vector) : Values(along.vector, AlongSide)};
}

template <class T, class Function, class... Readers>
auto map_entries(const Storage<T>& block, const Function& function, Readers... read) {
    using Z = std::remove_cvref_t<decltype(function(*block.values, read(0, 0)...))>;
    Buffer<Z> mapped(static_cast<std::size_t>(block.pattern.entries));
    block.pattern.for_each_run_of_columns([&](Slot begin, Slot end) {
        // Copies stay in registers, where the compiler would have to suppose that a result overwrites the originals.
        [&function, begin, end](const Pattern pattern, const T* values, Z* to, Readers... own) {
            for (Slot column = begin; column < end; ++column) {
                for (Slot k = pattern.starts[column], stop = pattern.starts[column + 1]; k < stop; ++k)
                    to[k] = function(values[k], own(pattern.rows[k], column)...);
            }
        }(block.pattern, block.values, mapped.data(), read...);
    });
    return mapped;
}

/// function(value, vectors' values...) or function(value, row, column, vectors' values...), in the order of the
/// entries.
template <class T, class Function, class... Vectors>
auto value_of_each_entry(const Matrix<T>& matrix, const Function& function, const Vectors&... vectors) {
    const std::tuple sides{at_side(matrix, vectors)...};  // the braces keep the order of the messages
    return std::apply(
        [&](const auto&... side) {
            if constexpr (std::invocable<const Function&, const T&, decltype(side.reader()(0, 0))...>) {
                return map_entries(storage_of(matrix), function, side.reader()...);
            } else {
                const AtSide<Side::rows, SideIndices> rows{{matrix.rows(), Side::rows}};
                const AtSide<Side::columns, SideIndices> columns{{matrix.columns(), Side::columns}};
                return map_entries(storage_of(matrix), function, rows.reader(), columns.reader(), side.reader()...);
            }
        },
        sides);
}

}  // namespace semigrid::detail
