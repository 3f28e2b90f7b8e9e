// A second source file with all the headers that combblas_test.cpp has, CombBLAS first: the two must link.
#include <CombBLAS/CombBLAS.h>

#include <semigrid/primitives/combblas.hpp>
#include <semigrid/primitives/primitives.hpp>

namespace semigrid::test {

Index entries_by_combblas(const Matrix<double>& matrix) { return matrix.combblas().getnnz(); }

}  // namespace semigrid::test
