target_sources(semigrid PRIVATE
  best.cpp combblas_rcm.cpp components.cpp envelope.cpp peripheral.cpp rcm.cpp wavefront.cpp
  detail/by_component.cpp detail/refinement.cpp detail/shipping_rule.cpp detail/sloan.cpp detail/sweeps.cpp)
