# The script finds its package by a relative path, so that an installation can be moved.
file(RELATIVE_PATH from_program_to_package ${CMAKE_RUNTIME_OUTPUT_DIRECTORY} ${CMAKE_CURRENT_SOURCE_DIR})
configure_file(semigrid-scaling.in ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/semigrid-scaling @ONLY)

file(RELATIVE_PATH from_program_to_package ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_DATADIR}/semigrid)
configure_file(semigrid-scaling.in semigrid-scaling @ONLY)
install(PROGRAMS ${CMAKE_CURRENT_BINARY_DIR}/semigrid-scaling TYPE BIN)
install(DIRECTORY semigrid_scaling DESTINATION ${CMAKE_INSTALL_DATADIR}/semigrid PATTERN __pycache__ EXCLUDE)
