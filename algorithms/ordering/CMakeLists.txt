target_sources(semigrid PRIVATE
  best.cpp bipartite.cpp combblas_rcm.cpp envelope.cpp order.cpp peripheral.cpp rcm.cpp wavefront.cpp
  detail/by_component.cpp detail/refinement.cpp detail/sloan.cpp detail/spectral.cpp
  detail/stretches.cpp detail/sweeps.cpp
  detail/serial/band_annealing.cpp detail/serial/bandwidth_search.cpp detail/serial/exchanges.cpp detail/serial/fiedler.cpp detail/serial/front.cpp
  detail/serial/lists.cpp detail/serial/profile_search.cpp detail/serial/sloan_order.cpp)
