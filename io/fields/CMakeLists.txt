target_sources(semigrid PRIVATE
  field_file.cpp step_files.cpp time_text.cpp vtk_blocks.cpp detail/binary_array.cpp detail/cf_axes.cpp
  detail/cf_values.cpp detail/dataset_field.cpp detail/npy_field.cpp detail/raw_field.cpp detail/relayed_field.cpp)

if(HDF5_FOUND)
  target_sources(semigrid PRIVATE detail/hdf5_field.cpp)
endif()

# By its files, since netCDF's own CMake package is often missing, and may bring a second HDF5 into the link.
find_path(NETCDF_INCLUDE_DIR netcdf_meta.h)
find_library(NETCDF_LIBRARY netcdf)
set(uses_netcdf OFF)
if(NETCDF_INCLUDE_DIR AND NETCDF_LIBRARY AND NOT CMAKE_DISABLE_FIND_PACKAGE_netCDF)
  file(STRINGS ${NETCDF_INCLUDE_DIR}/netcdf_meta.h needs_real_mpi REGEX "define NC_HAS_PARALLEL +1")
  if(NOT (SEMIGRID_SIMULATE AND needs_real_mpi))
    set(uses_netcdf ON)
  endif()
endif()
if(uses_netcdf)
  target_sources(semigrid PRIVATE detail/classic_header.cpp detail/netcdf_store.cpp)
  semigrid_use(INCLUDES ${NETCDF_INCLUDE_DIR} LIBRARIES ${NETCDF_LIBRARY} DEBIAN libnetcdf-dev)
  if(NOT HDF5_FOUND)
    set_property(SOURCE field_file.cpp TARGET_DIRECTORY semigrid APPEND
                 PROPERTY COMPILE_DEFINITIONS SEMIGRID_HDF5_THROUGH_NETCDF)
  endif()
else()
  message(STATUS "netCDF was not found: classic NetCDF fields will be refused")
  semigrid_do_without(NETCDF)
endif()
