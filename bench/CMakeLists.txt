# The programs that bench/run.py sets beside semigrid. The serial ones do not link MPI, which would slow their start.
function(semigrid_serial_program name)
  add_executable(${name} peers/${name}.cpp)
  semigrid_configure(${name})
  add_dependencies(benchmarks ${name})
  target_include_directories(${name} PRIVATE ${SEMIGRID_INCLUDE_DIR})
endfunction()

add_custom_target(benchmarks)
semigrid_serial_program(baseline_kernels)
semigrid_serial_program(baseline_rcm)
semigrid_executable(csr_call csr_call.cpp peers/baseline_rows.cpp)
semigrid_executable(kernels algebra/kernels.cpp)
semigrid_executable(square algebra/square.cpp)
add_dependencies(benchmarks csr_call kernels square semigrid_program)

find_path(GRAPHBLAS_INCLUDE_DIR GraphBLAS.h PATH_SUFFIXES suitesparse)
find_library(GRAPHBLAS_LIBRARY graphblas)
if(GRAPHBLAS_INCLUDE_DIR AND GRAPHBLAS_LIBRARY)
  semigrid_executable(graphblas_bench algebra/graphblas_bench.cpp peers/graphblas_peer.cpp)
  target_include_directories(graphblas_bench SYSTEM PRIVATE ${GRAPHBLAS_INCLUDE_DIR})
  target_link_libraries(graphblas_bench PRIVATE ${GRAPHBLAS_LIBRARY})
  add_dependencies(benchmarks graphblas_bench)
endif()

find_path(BOOST_GRAPH_INCLUDE_DIR boost/graph/cuthill_mckee_ordering.hpp)
if(BOOST_GRAPH_INCLUDE_DIR)
  foreach(name boost_rcm boost_sloan)
    semigrid_serial_program(${name})
    target_include_directories(${name} SYSTEM PRIVATE ${BOOST_GRAPH_INCLUDE_DIR})
  endforeach()
endif()

semigrid_executable(acquisition_bench visualization/acquisition_bench.cpp)
add_dependencies(benchmarks acquisition_bench)

semigrid_executable(network_bench network/network_bench.cpp)
add_dependencies(benchmarks network_bench)

semigrid_executable(insitu_bench visualization/insitu_bench.cpp)
add_dependencies(benchmarks insitu_bench)

# Only the simulated build links this. Here it is kept in step with CombBLAS's headers.
add_library(simulated_calls OBJECT simulated_combblas.cpp)
semigrid_configure(simulated_calls)
target_link_libraries(simulated_calls PRIVATE MPI::MPI_CXX CombBLAS::CombBLAS)
