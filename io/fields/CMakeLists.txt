target_sources(semigrid PRIVATE
  field_file.cpp step_files.cpp detail/raw_field.cpp)

if(HDF5_FOUND AND ZLIB_FOUND)
  target_sources(semigrid PRIVATE detail/hdf5_field.cpp)
endif()
