target_sources(semigrid PRIVATE
  totals.cpp
  ordering/best.cpp ordering/components.cpp ordering/envelope.cpp ordering/peripheral.cpp ordering/rcm.cpp
  ordering/detail/by_component.cpp ordering/detail/refinement.cpp ordering/detail/sloan.cpp ordering/detail/sweeps.cpp)
