target_sources(semigrid PRIVATE
  congestion.cpp reroute.cpp routing.cpp run.cpp remap/quadratic_assignment.cpp remap/remap.cpp
  remap/detail/annealing.cpp remap/detail/communication_graph.cpp remap/detail/distances.cpp
  remap/detail/memetic_search.cpp remap/detail/paper_remapping.cpp remap/detail/search.cpp remap/detail/tabu_search.cpp)
