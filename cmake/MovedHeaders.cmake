# Released headers that have moved. Each old include path lives on as a generated header that includes the new one.
set(moved_headers
  algorithms/insitu/marching_cubes.hpp            algorithms/insitu/render/marching_cubes.hpp
  algorithms/insitu/renderers.hpp                 algorithms/insitu/render/renderers.hpp
  algorithms/network/quadratic_assignment.hpp     algorithms/network/remap/quadratic_assignment.hpp
  algorithms/network/remap.hpp                    algorithms/network/remap/remap.hpp
  algorithms/network/search_budget.hpp            algorithms/network/remap/search_budget.hpp
  io/generators.hpp                               io/matrices/generators.hpp
  io/group_file.hpp                               io/matrices/group_file.hpp
  io/matrix_market.hpp                            io/matrices/matrix_market.hpp
  io/open_matrix.hpp                              io/matrices/open_matrix.hpp
  io/permutation_file.hpp                         io/matrices/permutation_file.hpp
  io/visualization_file.hpp                       io/matrices/visualization_file.hpp
  primitives/block_map.hpp                        primitives/model/block_map.hpp
  primitives/buffer.hpp                           primitives/containers/buffer.hpp
  primitives/build_matrix.hpp                     primitives/containers/build_matrix.hpp
  primitives/communicator.hpp                     primitives/parallel/communicator.hpp
  primitives/counters.hpp                         primitives/parallel/counters.hpp
  primitives/csr_source.hpp                       primitives/streams/csr_source.hpp
  primitives/dense_vector.hpp                     primitives/containers/dense_vector.hpp
  primitives/entry_stream.hpp                     primitives/streams/entry_stream.hpp
  primitives/exchange.hpp                         primitives/parallel/exchange.hpp
  primitives/field.hpp                            primitives/model/field.hpp
  primitives/graph.hpp                            primitives/containers/graph.hpp
  primitives/grid.hpp                             primitives/parallel/grid.hpp
  primitives/labels.hpp                           primitives/containers/labels.hpp
  primitives/layout.hpp                           primitives/containers/layout.hpp
  primitives/machine.hpp                          primitives/parallel/machine.hpp
  primitives/matrix.hpp                           primitives/containers/matrix.hpp
  primitives/matrix_builder.hpp                   primitives/containers/matrix_builder.hpp
  primitives/network.hpp                          primitives/model/network.hpp
  primitives/permuted_source.hpp                  primitives/streams/permuted_source.hpp
  primitives/renderer.hpp                         primitives/model/renderer.hpp
  primitives/sorted_entries.hpp                   primitives/streams/sorted_entries.hpp
  primitives/sparse_vector.hpp                    primitives/containers/sparse_vector.hpp
  primitives/summaries.hpp                        primitives/model/summaries.hpp
  primitives/types.hpp                            primitives/model/types.hpp)

set(SEMIGRID_FORWARDING_DIR ${PROJECT_BINARY_DIR}/forwarding)
while(moved_headers)
  list(POP_FRONT moved_headers old_path new_path)
  file(CONFIGURE OUTPUT ${SEMIGRID_FORWARDING_DIR}/semigrid/${old_path}
       CONTENT "// This header has moved.\n#pragma once\n\n#include <semigrid/${new_path}>\n")
endwhile()
target_include_directories(semigrid INTERFACE $<BUILD_INTERFACE:${SEMIGRID_FORWARDING_DIR}>)
