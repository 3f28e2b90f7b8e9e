// Linked ahead of the library, this stands in for combblas_grid.cpp, and so keeps CombBLAS out of a shared library. As
// its own CMake builds it, it cannot go into one.
#include <semigrid/primitives/parallel/grid.hpp>

namespace semigrid {

std::shared_ptr<combblas::CommGrid> detail::combblas_grid_of(const Communicator& /*members*/, int /*side*/) {
    return nullptr;
}

}  // namespace semigrid
