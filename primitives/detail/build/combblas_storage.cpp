// Compiled once here, so that code with these value types need not include CombBLAS.
#include <semigrid/primitives/detail/build/combblas_storage.hpp>

#include <complex>

namespace semigrid::detail {

template Storage<bool> store_in_combblas(const Grid&, CscArrays<bool>);
template Storage<int> store_in_combblas(const Grid&, CscArrays<int>);
template Storage<Index> store_in_combblas(const Grid&, CscArrays<Index>);
template Storage<float> store_in_combblas(const Grid&, CscArrays<float>);
template Storage<double> store_in_combblas(const Grid&, CscArrays<double>);
template Storage<std::complex<double>> store_in_combblas(const Grid&, CscArrays<std::complex<double>>);

}  // namespace semigrid::detail
