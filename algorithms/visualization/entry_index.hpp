// A matrix held in memory by rows, to be looked at many times.
#pragma once

#include <complex>
#include <memory>

#include <semigrid/primitives/parallel/local_sort.hpp>
#include <semigrid/primitives/streams/entry_stream.hpp>

namespace semigrid {

/// The entries, mirrored and with duplicates summed, spread evenly over all ranks. Memory follows the entries, whatever
/// the shape. It is a source itself, so that orderings need not read the input again.
class EntryIndex : public EntrySource {
public:
    /// A position in a rank's `rows` or `columns`.
    using Local = std::uint32_t;

    /// A rank's stretch of the entries, by row and then column. A long row may go on in the next rank's.
    struct Piece {
        Buffer<Index> rows;  ///< those with entries, ascending
        Buffer<std::size_t> starts;
        Buffer<Index> columns;  ///< at least those with entries, ascending
        Buffer<Local> column_of;
        Buffer<double> values;  ///< magnitudes if the field is complex; none for a pattern
        Buffer<std::complex<double>> complex_values;

        std::complex<double> value(std::size_t k) const {
            if (!complex_values.empty()) return complex_values[k];
            return values.empty() ? 1.0 : values[k];
        }
    };

    /// Throws if the entries would not fit in memory. Collective.
    explicit EntryIndex(EntrySource& source);

    const Communicator& communicator() const override { return comm_; }
    std::string name() const override { return name_; }
    /// It is general, and `stored` is exact.
    Shape shape() const override { return shape_; }
    std::optional<bool> may_repeat() const override { return false; }
    /// Collective.
    void stream(const EntrySink& sink) override;

    const Piece& piece() const { return piece_; }

private:
    Communicator comm_;
    std::string name_;
    Shape shape_;
    Piece piece_;
};

/// Of the values that ranges refer to. All are 0 where there is no such value.
struct ValueSpan {
    double lowest = 0;
    double highest = 0;
    double least_magnitude = 0;  ///< above zero
    Index not_finite = 0;        ///< the entries that are NaN or infinite, which the others leave out
};

/// Collective.
ValueSpan value_span(const EntryIndex& index);

}  // namespace semigrid
