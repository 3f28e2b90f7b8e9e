target_sources(semigrid PRIVATE
  congestion.cpp hop_search.cpp lattice_box.cpp node_traffic.cpp reroute.cpp routing.cpp
  remap/quadratic_assignment.cpp remap/remap.cpp
  remap/detail/model/communication_graph.cpp remap/detail/model/distances.cpp
  remap/detail/model/search.cpp
  remap/detail/bisection/bisection.cpp remap/detail/bisection/nested_pairs.cpp
  remap/detail/bisection/recursive_bisection.cpp remap/detail/bisection/site_hierarchy.cpp
  remap/detail/annealing/annealing.cpp remap/detail/annealing/node_swaps.cpp
  remap/detail/assignment/memetic_search.cpp remap/detail/assignment/tabu_search.cpp
  remap/detail/paper/paper_remapping.cpp)
