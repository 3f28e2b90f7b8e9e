target_sources(semigrid PRIVATE
  input_log.cpp output_file.cpp system_failure.cpp text/fields.cpp text/spec.cpp text/strings.cpp
  detail/archive_choice.cpp detail/descriptor.cpp detail/foreign_formats.cpp detail/inflater.cpp detail/input_file.cpp
  detail/missing_libraries.cpp detail/npy_header.cpp detail/shared_files.cpp detail/unpack.cpp
  tables/detail/headings.cpp tables/detail/remarks.cpp tables/detail/table.cpp tables/detail/table_head.cpp
  tables/detail/table_reading.cpp
  text/detail/cells.cpp text/detail/integer_list.cpp text/detail/lines.cpp text/detail/text_file.cpp)
target_include_directories(semigrid SYSTEM PRIVATE ${FAST_FLOAT_INCLUDE_DIR})

function(semigrid_do_without library)
  set_property(SOURCE ${PROJECT_SOURCE_DIR}/io/detail/missing_libraries.cpp TARGET_DIRECTORY semigrid APPEND
               PROPERTY COMPILE_DEFINITIONS SEMIGRID_WITHOUT_${library})
endfunction()

foreach(folder matrices network fields pictures)
  add_subdirectory(${folder})
endforeach()

semigrid_use(INCLUDES ${ZLIB_INCLUDE_DIRS} ${LibArchive_INCLUDE_DIRS}
             LIBRARIES ${ZLIB_LIBRARIES} ${LibArchive_LIBRARIES} DEBIAN zlib1g-dev libarchive-dev)

if(HDF5_FOUND)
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
  semigrid_do_without(HDF5)
endif()
