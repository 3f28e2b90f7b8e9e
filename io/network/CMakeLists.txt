target_sources(semigrid PRIVATE
  mapping_file.cpp profile.cpp route_file.cpp run_files.cpp topology.cpp detail/slurm_topology.cpp)
