cmake_minimum_required(VERSION 3.22)
project(semigrid VERSION 0.1.0 LANGUAGES C CXX DESCRIPTION "Graph algebra on a 2D process grid")

if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  set(top_level ON)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
else()
  set(top_level OFF)
endif()

option(SEMIGRID_NATIVE "Tune for this machine's processor (-march=native)" OFF)
option(SEMIGRID_TESTS "Build the tests, where Catch2 is found" ${top_level})
option(SEMIGRID_BENCH "Build the benchmark programs" ${top_level})
option(SEMIGRID_EXAMPLES "Build the examples" ${top_level})
option(SEMIGRID_PYTHON_MODULE "Build the Python module, which needs no Python to build" ${top_level})
option(SEMIGRID_PETSC "Build the library for PETSc, where pkg-config finds it" ${top_level})
include(CMakeDependentOption)
cmake_dependent_option(SEMIGRID_MANUAL "Run the built program to make its man page and completion" ON
                       "NOT CMAKE_CROSSCOMPILING" OFF)
option(SEMIGRID_BATCHES "Compile the sources of a folder together, which is quicker from scratch" ON)
option(SEMIGRID_FUZZ "Link the fuzzer; see scripts/fuzz.sh" OFF)
option(SEMIGRID_SIMULATE "Build for the simulated cluster; see scripts/simulate.sh" OFF)
option(SEMIGRID_WERROR "Treat compiler warnings as errors" OFF)
set(SEMIGRID_DATA_DIR "" CACHE PATH "A folder of recorded inputs; switches on the tests that read it")

set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

if(SKBUILD)
  include(cmake/PythonPackage.cmake)
  return()
endif()

include(GNUInstallDirs)
include(cmake/Dependencies.cmake)
include(cmake/Targets.cmake)
include(cmake/Batches.cmake)

add_subdirectory(primitives)
add_subdirectory(algorithms)
add_subdirectory(io)
add_subdirectory(apps)
if(SEMIGRID_PYTHON_MODULE)
  add_subdirectory(apps/python)
endif()

# What is inlined in the innermost loops should not depend on their neighbours, and CombBLAS's macros should reach none.
semigrid_batch(semigrid
  FOLDERS primitives algorithms/graph algorithms/ordering algorithms/network algorithms/insitu algorithms io/matrices
          io/network io apps/c/matrix apps/c
  APART primitives/detail/spmspv/ algorithms/visualization/acquisition.cpp algorithms/insitu/render/marching_cubes.cpp
        io/matrices/detail/market/market_body.cpp io/matrices/detail/graphs/edge_parser.cpp
        io/matrices/detail/tables/table_summary.cpp io/matrices/detail/graphs/metis_file.cpp io/text/fields.cpp
        primitives/detail/storage/combblas_view.cpp primitives/parallel/combblas_grid.cpp
        algorithms/ordering/combblas_rcm.cpp apps/c/detail/call.cpp)
semigrid_batch(semigrid_program FOLDERS apps/cli apps/commands apps/viewers COLD apps/cli apps/commands)
semigrid_link_library_first(semigrid_program)

if(SEMIGRID_SIMULATE)
  semigrid_build_for_the_simulator()
  semigrid_executable(csr_call bench/csr_call.cpp bench/peers/baseline_rows.cpp)
  semigrid_executable(kernels bench/algebra/kernels.cpp)
endif()
if(SEMIGRID_BENCH)
  add_subdirectory(bench)
endif()
if(SEMIGRID_TESTS)
  enable_testing()
  add_subdirectory(test)
endif()
include(cmake/Install.cmake)
