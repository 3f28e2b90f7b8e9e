target_sources(semigrid PRIVATE
  matrices/generators.cpp matrices/group_file.cpp matrices/matrix_market_reader.cpp matrices/matrix_market_writer.cpp matrices/open_matrix.cpp output_file.cpp
  matrices/permutation_file.cpp system_failure.cpp text/strings.cpp
  detail/descriptor.cpp text/fields.cpp matrices/detail/generator_kinds.cpp text/detail/integer_list.cpp text/detail/lines.cpp
  matrices/detail/boeing_file.cpp matrices/detail/fortran_fields.cpp matrices/detail/edge_list_file.cpp matrices/detail/format_detection.cpp
  matrices/detail/table_summary.cpp matrices/detail/metis_file.cpp
  matrices/detail/preamble.cpp matrices/detail/market_body.cpp matrices/detail/market_header.cpp text/spec.cpp text/detail/text_file.cpp text/detail/unpack.cpp
  network/mapping_file.cpp network/profile.cpp network/route_file.cpp network/run_files.cpp network/topology.cpp
  network/detail/slurm_topology.cpp
  fields/field_file.cpp fields/step_files.cpp fields/detail/raw_field.cpp
  pictures/field_figures.cpp pictures/figure.cpp pictures/plot.cpp pictures/spy_figure.cpp
  pictures/detail/png.cpp pictures/shading.cpp pictures/detail/svg.cpp)
target_include_directories(semigrid SYSTEM PRIVATE ${FAST_FLOAT_INCLUDE_DIR})

if(LibArchive_FOUND)
  semigrid_use(INCLUDES ${LibArchive_INCLUDE_DIRS} LIBRARIES ${LibArchive_LIBRARIES})
  target_compile_definitions(semigrid PRIVATE SEMIGRID_HAS_LIBARCHIVE)
endif()

if(HDF5_FOUND AND ZLIB_FOUND)
  target_sources(semigrid PRIVATE matrices/visualization_reader.cpp matrices/visualization_writer.cpp detail/hdf5.cpp
                 fields/detail/hdf5_field.cpp)
  # The C library alone is enough where it is shared. A static one needs the rest of the list.
  set(hdf5_libraries ${HDF5_C_LIBRARIES})
  if(HDF5_C_LIBRARY_hdf5 MATCHES "\\.so$")
    set(hdf5_libraries ${HDF5_C_LIBRARY_hdf5})
  endif()
  semigrid_use(INCLUDES ${HDF5_INCLUDE_DIRS} ${ZLIB_INCLUDE_DIRS} LIBRARIES ${hdf5_libraries} ${ZLIB_LIBRARIES})
else()
  target_sources(semigrid PRIVATE detail/hdf5_missing.cpp)
endif()

if(CAIRO_FOUND)
  semigrid_use(INCLUDES ${CAIRO_INCLUDE_DIRS} LIBRARIES ${CAIRO_LINK_LIBRARIES})
  target_compile_definitions(semigrid PRIVATE SEMIGRID_HAS_CAIRO)
endif()
