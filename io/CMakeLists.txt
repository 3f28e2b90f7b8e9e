target_sources(semigrid PRIVATE
  output_file.cpp system_failure.cpp text/fields.cpp text/spec.cpp text/strings.cpp
  detail/archive_choice.cpp detail/descriptor.cpp detail/input_file.cpp detail/shared_files.cpp detail/unpack.cpp
  text/detail/cells.cpp text/detail/integer_list.cpp text/detail/lines.cpp text/detail/text_file.cpp)
target_include_directories(semigrid SYSTEM PRIVATE ${FAST_FLOAT_INCLUDE_DIR})
foreach(folder matrices network fields pictures)
  add_subdirectory(${folder})
endforeach()

if(ZLIB_FOUND)
  target_sources(semigrid PRIVATE detail/inflater.cpp)
  semigrid_use(INCLUDES ${ZLIB_INCLUDE_DIRS} LIBRARIES ${ZLIB_LIBRARIES} DEBIAN zlib1g-dev)
  target_compile_definitions(semigrid PRIVATE SEMIGRID_HAS_ZLIB)
endif()

if(LibArchive_FOUND)
  semigrid_use(INCLUDES ${LibArchive_INCLUDE_DIRS} LIBRARIES ${LibArchive_LIBRARIES} DEBIAN libarchive-dev)
  target_compile_definitions(semigrid PRIVATE SEMIGRID_HAS_LIBARCHIVE)
endif()

if(HDF5_FOUND AND ZLIB_FOUND)
  target_sources(semigrid PRIVATE detail/hdf5.cpp)
  # The C library alone is enough where it is shared. A static one needs the rest of the list.
  set(hdf5_libraries ${HDF5_C_LIBRARIES})
  if(HDF5_C_LIBRARY_hdf5 MATCHES "\\.so$")
    set(hdf5_libraries ${HDF5_C_LIBRARY_hdf5})
  endif()
  set(hdf5_package libhdf5-dev)
  if(HDF5_IS_PARALLEL)
    set(hdf5_package "libhdf5-openmpi-dev | libhdf5-mpich-dev")
  endif()
  semigrid_use(INCLUDES ${HDF5_INCLUDE_DIRS} LIBRARIES ${hdf5_libraries} DEBIAN ${hdf5_package})
else()
  target_sources(semigrid PRIVATE detail/hdf5_missing.cpp)
endif()
