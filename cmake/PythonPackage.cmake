# The build that pip makes: the Python package alone, which needs only MPI, OpenMP and fmt.
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(fmt CONFIG REQUIRED)
include(${CMAKE_CURRENT_LIST_DIR}/Targets.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/Batches.cmake)

foreach(folder primitives algorithms/graph algorithms/ordering algorithms/visualization)
  add_subdirectory(${folder})
endforeach()
target_sources(semigrid PRIVATE apps/c/detail/call.cpp apps/c/matrix/acquire.cpp apps/c/matrix/order.cpp)
get_target_property(sources semigrid SOURCES)
list(FILTER sources EXCLUDE REGEX "/combblas_[a-z]+\\.cpp$")
set_property(TARGET semigrid PROPERTY SOURCES ${sources})
semigrid_batch(semigrid FOLDERS primitives algorithms/graph algorithms/ordering algorithms apps/c
               APART primitives/detail/spmspv/ algorithms/visualization/acquisition.cpp)

set(SEMIGRID_PYTHON_INSTALL_DIR . CACHE STRING "")
add_subdirectory(apps/python)
