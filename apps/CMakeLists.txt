file(GLOB_RECURSE program_sources CONFIGURE_DEPENDS cli/*.cpp commands/*.cpp)
semigrid_executable(semigrid_program ${program_sources})
set_target_properties(semigrid_program PROPERTIES OUTPUT_NAME semigrid)
target_link_libraries(semigrid_program PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)
set_source_files_properties(cli/command_line.cpp PROPERTIES COMPILE_DEFINITIONS SEMIGRID_VERSION="${PROJECT_VERSION}")
add_subdirectory(viewers)
add_subdirectory(scaling)

file(GLOB_RECURSE c_interface_sources CONFIGURE_DEPENDS c/*.cpp)
target_sources(semigrid PRIVATE ${c_interface_sources})
set(semigrid_FORTRAN_SOURCE ${CMAKE_CURRENT_SOURCE_DIR}/c/semigrid.f90 CACHE INTERNAL "The Fortran module's source")
set(semigrid_INSITU_FORTRAN_SOURCE ${CMAKE_CURRENT_SOURCE_DIR}/c/semigrid_insitu.f90
    CACHE INTERNAL "The source of the Fortran module for in situ visualization")
foreach(folder ${CMAKE_INSTALL_INCLUDEDIR}/semigrid ${CMAKE_INSTALL_DATAROOTDIR}/doc/semigrid/apps/c)
  install(FILES c/semigrid_insitu.h c/semigrid_insitu.f90 DESTINATION ${folder})
endforeach()

if(SEMIGRID_MANUAL)
  # Part of the program's own target, so that whoever has built that can install.
  add_custom_command(TARGET semigrid_program POST_BUILD BYPRODUCTS semigrid.1 semigrid.bash
                     COMMAND semigrid_program --man-page > semigrid.1
                     COMMAND semigrid_program --completion > semigrid.bash)
endif()
if(SEMIGRID_PETSC)
  add_subdirectory(petsc)
endif()
if(SEMIGRID_EXAMPLES)
  add_subdirectory(examples)
endif()
