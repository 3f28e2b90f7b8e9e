// The visualization matrix of Langr, Šimeček, Tvrdík and Dytrych, "Large-Scale Visualization of Sparse Matrices":
// b(k, l) is the mean of V(a) over block (k, l) of A. It is one REDUCE (plus) by block.
#pragma once

#include <concepts>
#include <optional>

#include <semigrid/algorithms/visualization/resolution.hpp>
#include <semigrid/algorithms/visualization/visual_function.hpp>
#include <semigrid/primitives/containers/matrix.hpp>
#include <semigrid/primitives/containers/summaries.hpp>
#include <semigrid/primitives/reduce_by_key.hpp>

namespace semigrid {

/// Collects B from entries in any order, on any rank. Any threads may add at once; indices are global and 0-based.
/// Each entry given counts by itself, so duplicates are not summed first. Memory follows the blocks that are touched.
/// The function is called by the threads that add, and `add_csr` starts threads of its own. Only `finish` communicates,
/// so a function of one's own that may throw needs the adding to be inside `agree`.
class Acquisition {
public:
    /// For an A of rows x columns. Every rank gives the same arguments. Throws if B has more than 2^40 elements.
    Acquisition(const Communicator& comm, Index rows, Index columns, Resolution resolution,
                VisualFunction function = VisualFunction());

    void add(Index row, Index column, std::complex<double> value = 1) {
        const Entry entry{row, column, value.real(), value.imag()};
        add({&entry, 1});
    }

    void add(std::span<const Entry> entries);
    void add(std::span<const Triple<double>> entries);

    /// This rank's part of a distributed matrix. For one of CombBLAS's, see combblas_adapter.hpp.
    template <Value T>
    void add(const Matrix<T>& matrix) {
        matrix.for_each_local_entry([&](Index row, Index column, const T& value) {
            add(row, column, static_cast<std::complex<double>>(value));
        });
    }

    /// `row_count` rows in CSR, from the global row `first_row` on, with global columns. Offsets and columns count
    /// from `base`: 1 for Fortran's. Null values make it a pattern.
    template <std::integral Offset, std::integral Column, class T>
    void add_csr(Index first_row, Index row_count, const Offset* offsets, const Column* columns, const T* values,
                 Index base = 0) {
        const int threads =
            row_count > 0 ? threads_for(static_cast<std::size_t>(offsets[row_count] - offsets[0]), elementwise_grain)
                          : 1;
        parallel_parts(static_cast<std::size_t>(row_count), threads, [&](int, std::size_t begin, std::size_t end) {
            Buffer<Entry> entries;
            for (std::size_t row = begin; row < end; ++row, entries.clear()) {
                const Index row_end = static_cast<Index>(offsets[row + 1]) - base;
                for (Index k = static_cast<Index>(offsets[row]) - base; k < row_end; ++k) {
                    const auto value = values != nullptr ? std::complex<double>(values[k]) : 1.0;
                    entries.push_back({first_row + static_cast<Index>(row), static_cast<Index>(columns[k]) - base,
                                       value.real(), value.imag()});
                }
                add(entries);
            }
        });
    }

    /// Call it once, when all threads are done. Throws on all ranks if an entry was out of range, NaN or infinite, or
    /// a mean is beyond float32. Collective.
    VisualizationMatrix finish();

private:
    /// The first bad entry, by row and column.
    struct Fault {
        Indexed<Index> position = Min::identity<Indexed<Index>>();
        enum { none, outside, not_finite } kind = none;
        static Fault add(const Fault& a, const Fault& b) {
            return a.kind == none || (b.kind != none && b.position < a.position) ? b : a;
        }
    };

    template <class Item>
    void map_and_reduce(std::span<const Item> entries);
    void note(const Fault& fault);
    void throw_if(const Fault& fault) const;

    VisualizationHeader header_;
    VisualFunction function_;
    Tiling tiling_;
    ReduceByKey<Plus, double> sums_;
    PerThread<Fault> faults_;
};

/// B of a stream, whose mirror images count too. The source's threads call the function at once. Collective.
VisualizationMatrix acquire(EntrySource& source, Resolution resolution,
                            const VisualFunction& function = VisualFunction());

}  // namespace semigrid
