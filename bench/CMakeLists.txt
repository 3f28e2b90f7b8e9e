# The programs that bench/run.py sets beside semigrid. The serial ones do not link MPI, which would slow their start.
function(semigrid_serial_program name)
  add_executable(${name} ${name}.cpp)
  semigrid_configure(${name})
  add_dependencies(benchmarks ${name})
  target_include_directories(${name} PRIVATE ${SEMIGRID_INCLUDE_DIR})
endfunction()

add_custom_target(benchmarks)
semigrid_serial_program(baseline_rcm)
semigrid_executable(combblas_rcm combblas_rcm.cpp)
add_dependencies(benchmarks combblas_rcm semigrid_program)

find_path(BOOST_GRAPH_INCLUDE_DIR boost/graph/cuthill_mckee_ordering.hpp)
if(BOOST_GRAPH_INCLUDE_DIR)
  semigrid_serial_program(boost_rcm)
  target_include_directories(boost_rcm SYSTEM PRIVATE ${BOOST_GRAPH_INCLUDE_DIR})
endif()

semigrid_executable(acquisition_bench acquisition_bench.cpp)
add_dependencies(benchmarks acquisition_bench)

semigrid_executable(network_bench network_bench.cpp)
add_dependencies(benchmarks network_bench)

semigrid_executable(insitu_bench insitu_bench.cpp)
add_dependencies(benchmarks insitu_bench)

# Only the simulated build links it. Here it is kept in step with CombBLAS's header.
add_library(simulated_comm_grid OBJECT simulated_comm_grid.cpp)
semigrid_configure(simulated_comm_grid)
target_link_libraries(simulated_comm_grid PRIVATE MPI::MPI_CXX CombBLAS::CombBLAS)
