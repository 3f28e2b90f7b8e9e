target_sources(semigrid PRIVATE
  totals.cpp
  network/congestion.cpp network/quadratic_assignment.cpp network/remap.cpp network/reroute.cpp network/routing.cpp
  network/detail/affinity.cpp network/detail/annealing.cpp network/detail/distances.cpp
  network/detail/paper_remapping.cpp network/detail/search.cpp network/detail/tabu_search.cpp
  ordering/best.cpp ordering/components.cpp ordering/envelope.cpp ordering/peripheral.cpp ordering/rcm.cpp
  ordering/wavefront.cpp
  ordering/detail/by_component.cpp ordering/detail/refinement.cpp ordering/detail/sloan.cpp ordering/detail/sweeps.cpp
  visualization/acquisition.cpp visualization/colouring.cpp visualization/rasterize.cpp visualization/resolution.cpp
  visualization/visual_function.cpp visualization/detail/cell_axis.cpp visualization/detail/styled_source.cpp)
