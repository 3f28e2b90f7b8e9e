target_sources(semigrid PRIVATE
  congestion.cpp hop_search.cpp lattice_box.cpp node_traffic.cpp reroute.cpp routing.cpp
  remap/quadratic_assignment.cpp remap/remap.cpp
  remap/detail/annealing.cpp remap/detail/communication_graph.cpp remap/detail/distances.cpp
  remap/detail/memetic_search.cpp remap/detail/paper_remapping.cpp remap/detail/search.cpp remap/detail/tabu_search.cpp
  remap/detail/bisection.cpp remap/detail/nested_pairs.cpp remap/detail/node_swaps.cpp
  remap/detail/recursive_bisection.cpp remap/detail/site_hierarchy.cpp)
