target_sources(semigrid PRIVATE
  generators.cpp group_file.cpp matrix_market_reader.cpp matrix_market_writer.cpp open_matrix.cpp permutation_file.cpp
  detail/boeing_file.cpp detail/edge_list_file.cpp detail/format_detection.cpp detail/fortran_fields.cpp
  detail/generator_kinds.cpp detail/market_body.cpp detail/market_header.cpp detail/metis_file.cpp detail/preamble.cpp
  detail/table_summary.cpp)

if(HDF5_FOUND AND ZLIB_FOUND)
  target_sources(semigrid PRIVATE visualization_reader.cpp visualization_writer.cpp)
endif()
