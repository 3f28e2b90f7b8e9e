// The two places that touch the arrays inside a CombBLAS matrix.
#pragma once

#include <semigrid/primitives/detail/build/distributor.hpp>
#include <semigrid/primitives/detail/combblas_headers.hpp>

namespace semigrid::detail {

/// CombBLAS has no const way to the local block.
template <class I, class T, class Block>
Block& local_block(const combblas::SpParMat<I, T, Block>& matrix) {
    Block& block = const_cast<combblas::SpParMat<I, T, Block>&>(matrix).seq();
    if (block.getnsplit() > 0) throw Error("pass the CombBLAS matrix before ActivateThreading splits it");
    return block;
}

template <class T>
Storage<T> storage_in(const std::shared_ptr<const CombBlasMatrix<T>>& matrix) {
    const auto& block = local_block(*matrix);
    Storage<T> storage{matrix, {nullptr, nullptr, block.getnrow(), block.getncol(), block.getnnz()}};
    if (block.getnnz() > 0) {
        storage.pattern.starts = block.GetInternal()->jc;
        storage.pattern.rows = block.GetInternal()->ir;
        storage.values = block.GetInternal()->num;
    }
    return storage;
}

template <class T>
Storage<T> store_in_combblas(const Grid& grid, CscArrays<T> csc) {
    if (!grid.is_member()) return {};
    if (!grid.combblas()) {
        const auto arrays = std::make_shared<const CscArrays<T>>(std::move(csc));
        const Pattern pattern{arrays->starts.get(), arrays->rows.get(), arrays->row_count, arrays->column_count,
                              arrays->entries};
        return {.owner = nullptr, .pattern = pattern, .values = arrays->values.get(), .arrays = arrays};
    }
    // No constructor adopts arrays, so ours replace the untouched ones that it allocates.
    auto block = std::make_unique<combblas::SpCCols<Slot, T>>(csc.entries, csc.row_count, csc.column_count);
    if (csc.entries > 0) {
        auto& arrays = *block->GetInternal();
        delete[] std::exchange(arrays.jc, csc.starts.release());
        delete[] std::exchange(arrays.ir, csc.rows.release());
        delete[] std::exchange(arrays.num, csc.values.release());
    }
    return storage_in<T>(std::make_shared<const CombBlasMatrix<T>>(block.release(), grid.combblas()));
}

}  // namespace semigrid::detail
