target_sources(semigrid PRIVATE
  mapping_file.cpp profile.cpp route_file.cpp run_files.cpp topology.cpp
  detail/file_kind.cpp detail/host_files.cpp detail/host_index.cpp detail/host_names.cpp detail/job_placement.cpp
  detail/infiniband_topology.cpp detail/slurm_topology.cpp detail/switch_list.cpp
  detail/flow_list.cpp detail/monitoring_profile.cpp detail/recording.cpp detail/table_profile.cpp)

find_path(YAML_CPP_INCLUDE_DIR yaml-cpp/yaml.h)
find_library(YAML_CPP_LIBRARY yaml-cpp)
if(YAML_CPP_INCLUDE_DIR AND YAML_CPP_LIBRARY AND NOT CMAKE_DISABLE_FIND_PACKAGE_yaml-cpp)
  target_sources(semigrid PRIVATE detail/yaml_topology.cpp)
  semigrid_use(INCLUDES ${YAML_CPP_INCLUDE_DIR} LIBRARIES ${YAML_CPP_LIBRARY} DEBIAN libyaml-cpp-dev)
else()
  message(STATUS "yaml-cpp was not found: Slurm's topology.yaml will be refused")
  semigrid_do_without(YAML)
endif()

find_path(OTF2_INCLUDE_DIR otf2/otf2.h)
find_library(OTF2_LIBRARY NAMES otf2 open-trace-format2)
if(OTF2_INCLUDE_DIR AND OTF2_LIBRARY AND NOT CMAKE_DISABLE_FIND_PACKAGE_OTF2)
  target_sources(semigrid PRIVATE detail/otf2_profile.cpp)
  semigrid_use(INCLUDES ${OTF2_INCLUDE_DIR} LIBRARIES ${OTF2_LIBRARY} DEBIAN libotf2-trace-dev)
else()
  message(STATUS "libotf2 was not found: OTF2 traces will be refused")
  semigrid_do_without(OTF2)
endif()
