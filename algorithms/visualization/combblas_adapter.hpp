// The visualization matrix of a CombBLAS matrix. Apart from acquisition.hpp, since it compiles CombBLAS.
#pragma once

#include <semigrid/algorithms/visualization/acquisition.hpp>
#include <semigrid/primitives/combblas.hpp>

namespace semigrid {

/// Takes any index types and local format, and copies nothing. Collective over the matrix's grid.
template <class I, class T, class Block>
VisualizationMatrix acquire(const combblas::SpParMat<I, T, Block>& matrix, Resolution resolution,
                            const VisualFunction& function = VisualFunction()) {
    Acquisition acquisition(Grid(matrix.getcommgrid()).world(), matrix.getnrow(), matrix.getncol(), resolution,
                            function);
    for_each_local_entry(matrix, [&](Index row, Index column, const T& value) {
        acquisition.add(row, column, static_cast<std::complex<double>>(value));
    });
    return acquisition.finish();
}

}  // namespace semigrid
