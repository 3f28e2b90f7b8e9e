semigrid_executable(semigrid_program
  cli/main.cpp cli/command_line.cpp cli/console.cpp cli/job.cpp cli/manual.cpp commands/options/permutation_options.cpp commands/options/picture_options.cpp cli/report.cpp cli/runtime.cpp
  commands/options/insitu_options.cpp commands/options/network_options.cpp cli/table.cpp cli/values.cpp
  commands/generate.cpp commands/info.cpp commands/peripheral.cpp commands/permute.cpp commands/rcm.cpp
  commands/remap.cpp commands/reroute.cpp commands/routes.cpp commands/spy.cpp commands/vismat.cpp
  commands/commview.cpp commands/insitu.cpp commands/wavefront.cpp)
set_target_properties(semigrid_program PROPERTIES OUTPUT_NAME semigrid)
target_link_libraries(semigrid_program PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)
set_source_files_properties(cli/command_line.cpp PROPERTIES COMPILE_DEFINITIONS SEMIGRID_VERSION="${PROJECT_VERSION}")
add_subdirectory(viewers)

target_sources(semigrid PRIVATE c/semigrid.cpp)
set(semigrid_FORTRAN_SOURCE ${CMAKE_CURRENT_SOURCE_DIR}/c/semigrid.f90 CACHE INTERNAL "The Fortran module's source")

if(SEMIGRID_MANUAL)
  # Part of the program's own target, so that whoever has built that can install.
  add_custom_command(TARGET semigrid_program POST_BUILD BYPRODUCTS semigrid.1 semigrid.bash
                     COMMAND semigrid_program --man-page > semigrid.1
                     COMMAND semigrid_program --completion > semigrid.bash)
endif()
if(SEMIGRID_EXAMPLES)
  add_subdirectory(examples)
endif()
