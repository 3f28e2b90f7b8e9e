# The Python package is plain Python, which loads the C interface from a shared library beside it. So one build serves
# every version of Python. It is put together in python/ of the build folder.
set(SEMIGRID_PYTHON_INSTALL_DIR lib/python3/dist-packages CACHE STRING "Where the Python package is installed")
set(package_folder ${PROJECT_BINARY_DIR}/python/semigrid)

set_target_properties(semigrid PROPERTIES POSITION_INDEPENDENT_CODE ON VISIBILITY_INLINES_HIDDEN ON)
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  # Otherwise such code could not inline the library's own functions.
  target_compile_options(semigrid PRIVATE -fno-semantic-interposition)
endif()

# No call from Python uses CombBLAS.
add_library(semigrid_python MODULE module.cpp ${PROJECT_SOURCE_DIR}/primitives/parallel/no_combblas_grid.cpp)
semigrid_configure(semigrid_python)
target_link_libraries(semigrid_python PRIVATE semigrid::semigrid)
target_link_options(semigrid_python PRIVATE LINKER:--undefined=semigrid_order,--as-needed,--no-undefined
                    LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
set_target_properties(semigrid_python PROPERTIES OUTPUT_NAME semigrid_c LIBRARY_OUTPUT_DIRECTORY $<1:${package_folder}>
                      INSTALL_RPATH_USE_LINK_PATH ON)
# Whoever has built the program can install.
add_dependencies(semigrid_program semigrid_python)

set(package_files __init__.py _binding.py _rows.py py.typed)
list(TRANSFORM package_files PREPEND semigrid/)
foreach(file IN LISTS package_files)
  configure_file(${file} ${PROJECT_BINARY_DIR}/python/${file} COPYONLY)
endforeach()
install(FILES ${package_files} DESTINATION ${SEMIGRID_PYTHON_INSTALL_DIR}/semigrid COMPONENT python)
install(TARGETS semigrid_python DESTINATION ${SEMIGRID_PYTHON_INSTALL_DIR}/semigrid COMPONENT python)
