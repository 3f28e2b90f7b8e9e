// The places that touch the arrays inside a CombBLAS matrix.
#pragma once

#include <semigrid/primitives/containers/matrix.hpp>
#include <semigrid/primitives/detail/combblas_headers.hpp>

namespace semigrid::detail {

/// CombBLAS has no const way to the local block.
template <class I, class T, class Block>
Block& local_block(const combblas::SpParMat<I, T, Block>& matrix) {
    Block& block = const_cast<combblas::SpParMat<I, T, Block>&>(matrix).seq();
    if (block.getnsplit() > 0) throw Error("pass the CombBLAS matrix before ActivateThreading splits it");
    return block;
}

/// A block that borrows the matrix's arrays.
template <class T>
Storage<T> storage_in(const CombBlasMatrix<T>& matrix) {
    const auto& block = local_block(matrix);
    if (block.getnnz() == 0) return stored<T>({block.getnrow(), block.getncol()});
    const auto& arrays = *block.GetInternal();
    return {{arrays.jc, arrays.ir, block.getnrow(), block.getncol(), block.getnnz()}, arrays.num};
}

template <class T>
std::shared_ptr<const CombBlasMatrix<T>> combblas_view(const Grid& grid, const Storage<T>& block) {
    const Pattern& pattern = block.pattern;
    auto local = std::make_unique<combblas::SpCCols<Slot, T>>(pattern.entries, pattern.row_count, pattern.column_count);
    auto* const arrays = pattern.entries > 0 ? local->GetInternal() : nullptr;
    const auto give_arrays_back = [arrays](const CombBlasMatrix<T>* matrix) {
        if (arrays != nullptr) {
            arrays->jc = arrays->ir = nullptr;
            arrays->num = nullptr;
        }
        delete matrix;
    };
    std::shared_ptr<const CombBlasMatrix<T>> view(new CombBlasMatrix<T>(local.release(), grid.combblas()),
                                                  give_arrays_back);
    // No constructor takes arrays, so ours replace the untouched ones that it allocates.
    if (arrays != nullptr) {
        delete[] std::exchange(arrays->jc, const_cast<Slot*>(pattern.starts));
        delete[] std::exchange(arrays->ir, const_cast<Slot*>(pattern.rows));
        delete[] std::exchange(arrays->num, const_cast<T*>(block.values));
    }
    return view;
}

}  // namespace semigrid::detail
