semigrid_executable(semigrid_program
  main.cpp command_line.cpp console.cpp job.cpp permutation_options.cpp picture_options.cpp report.cpp runtime.cpp
  insitu_options.cpp network_options.cpp table.cpp values.cpp
  commands/generate.cpp commands/info.cpp commands/peripheral.cpp commands/permute.cpp commands/rcm.cpp
  commands/remap.cpp commands/reroute.cpp commands/routes.cpp commands/spy.cpp commands/vismat.cpp
  commands/commview.cpp commands/insitu.cpp commands/wavefront.cpp)
set_target_properties(semigrid_program PROPERTIES OUTPUT_NAME semigrid)
target_link_libraries(semigrid_program PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_DEFINITIONS SEMIGRID_VERSION="${PROJECT_VERSION}")
add_subdirectory(viewers)
if(SEMIGRID_EXAMPLES)
  add_subdirectory(examples)
endif()
