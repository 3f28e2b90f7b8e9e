#pragma once

#include <complex>

#include <semigrid/primitives/containers/matrix.hpp>
#include <semigrid/primitives/streams/entry_stream.hpp>

namespace semigrid {

/// A matrix of numbers as a stream, for whatever takes one: to write it, to draw it, or to order it.
template <Value T>
class MatrixSource : public EntrySource {
public:
    /// Collective.
    explicit MatrixSource(const Matrix<T>& matrix) : matrix_(matrix), comm_(matrix.grid().team()) {
        shape_ = {matrix.rows().size(), matrix.columns().size(), Field::complex, Symmetry::general, matrix.entries()};
        if (std::is_arithmetic_v<T>) shape_.field = std::integral<T> ? Field::integer : Field::real;
        if (std::same_as<T, bool> && storage_of(matrix).symmetric) shape_.field = Field::pattern;
    }

    const Communicator& communicator() const override { return comm_; }
    std::string name() const override { return "the matrix"; }
    Shape shape() const override { return shape_; }
    std::optional<bool> may_repeat() const override { return false; }

    void stream(const EntrySink& sink) override {
        constexpr Slot entries_a_round = 1 << 18;
        const detail::Storage<T>& block = storage_of(matrix_);
        const Grid& grid = matrix_.grid();
        const Layout& rows = matrix_.rows();
        const Layout& columns = matrix_.columns();
        Slot column = 0;
        Slot k = 0;
        for (Slot rounds = comm_.all_reduce<Max>(block.pattern.entries) / entries_a_round; rounds >= 0; --rounds) {
            agree(comm_, [&] {
                Buffer<Entry> entries;
                for (; k < block.pattern.entries && std::ssize(entries) < entries_a_round; ++k) {
                    while (block.pattern.starts[column + 1] <= k) ++column;
                    entries.push_back(entry_of(
                        rows.index_in_block(rows.row_blocks(), grid.row(), block.pattern.rows[k]),
                        columns.index_in_block(columns.column_blocks(), grid.column(), column), block.values[k]));
                }
                sink.add(entries, 0);
            });
            sink.flush();
        }
    }

private:
    static Entry entry_of(Index row, Index column, const T& value) {
        if constexpr (std::integral<T>) {
            if (!std::in_range<std::int64_t>(+value)) throw LocalError("an entry is beyond a 64-bit signed integer");
            return {row, column, static_cast<double>(value), 0, static_cast<std::int64_t>(value)};
        } else {
            return {row, column, static_cast<double>(std::real(value)), static_cast<double>(std::imag(value))};
        }
    }

    Matrix<T> matrix_;
    Communicator comm_;
    Shape shape_;
};

}  // namespace semigrid
