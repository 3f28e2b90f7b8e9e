# The Python package is plain Python, which loads the C interface from a shared library beside it. So one build serves
# every version of Python. It is put together in python/ of the build folder.
set(SEMIGRID_PYTHON_INSTALL_DIR lib/python3/dist-packages CACHE STRING "Where the Python package is installed")
set(package_folder ${PROJECT_BINARY_DIR}/python/semigrid)

semigrid_shared_library(semigrid_python MODULE module.cpp)
target_link_options(semigrid_python PRIVATE LINKER:--undefined=semigrid_order,--undefined=semigrid_acquire)
set_target_properties(semigrid_python PROPERTIES OUTPUT_NAME semigrid_c LIBRARY_OUTPUT_DIRECTORY $<1:${package_folder}>)

set(package_files __init__.py _binding.py _permute.py _rows.py py.typed)
list(TRANSFORM package_files PREPEND semigrid/)
foreach(file IN LISTS package_files)
  configure_file(${file} ${PROJECT_BINARY_DIR}/python/${file} COPYONLY)
endforeach()
install(FILES ${package_files} DESTINATION ${SEMIGRID_PYTHON_INSTALL_DIR}/semigrid COMPONENT python)
install(TARGETS semigrid_python DESTINATION ${SEMIGRID_PYTHON_INSTALL_DIR}/semigrid COMPONENT python)
