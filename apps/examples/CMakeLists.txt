foreach(name bfs components independent_set k_truss markov_clustering multigrid_level own_combblas pagerank
        shortest_paths storm triangles widest_paths)
  semigrid_executable(example_${name} ${name}.cpp)
endforeach()

if(TARGET semigrid::petsc)
  add_executable(example_petsc_cg petsc_cg.c)
  target_link_libraries(example_petsc_cg PRIVATE semigrid::petsc PkgConfig::PETSC MPI::MPI_C)
endif()
