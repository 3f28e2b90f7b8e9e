// Compiled once here, so that code with these value types need not include CombBLAS.
#include <semigrid/primitives/detail/storage/combblas_view.hpp>

#include <complex>

namespace semigrid::detail {

template std::shared_ptr<const CombBlasMatrix<bool>> combblas_view(const Grid&, const Storage<bool>&);
template std::shared_ptr<const CombBlasMatrix<int>> combblas_view(const Grid&, const Storage<int>&);
template std::shared_ptr<const CombBlasMatrix<Index>> combblas_view(const Grid&, const Storage<Index>&);
template std::shared_ptr<const CombBlasMatrix<float>> combblas_view(const Grid&, const Storage<float>&);
template std::shared_ptr<const CombBlasMatrix<double>> combblas_view(const Grid&, const Storage<double>&);
template std::shared_ptr<const CombBlasMatrix<std::complex<double>>> combblas_view(
    const Grid&, const Storage<std::complex<double>>&);

}  // namespace semigrid::detail
