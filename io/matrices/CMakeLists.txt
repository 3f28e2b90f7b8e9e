target_sources(semigrid PRIVATE
  generators.cpp group_file.cpp matrix_market_reader.cpp matrix_market_writer.cpp open_matrix.cpp permutation_file.cpp
  vertex_ids.cpp write_matrix.cpp detail/generator_kinds.cpp
  # Deciding on a format
  detail/foreign_formats.cpp detail/format_evidence.cpp detail/format_table.cpp detail/preamble.cpp detail/table_head.cpp
  detail/table_shapes.cpp detail/table_summary.cpp
  # Text
  detail/boeing_file.cpp detail/dense_table_file.cpp detail/dimacs_file.cpp detail/edge_layout.cpp
  detail/edge_list_file.cpp detail/edge_parser.cpp detail/file_source.cpp detail/fortran_fields.cpp detail/headings.cpp
  detail/hypre_file.cpp detail/market_body.cpp detail/market_header.cpp detail/metis_file.cpp detail/vertex_numbering.cpp
  # Binary
  detail/array_matrix.cpp detail/compressed_rows.cpp detail/matlab_file.cpp detail/npz_writer.cpp detail/number_array.cpp
  detail/numpy_file.cpp detail/petsc_file.cpp)

if(HDF5_FOUND AND ZLIB_FOUND)
  target_sources(semigrid PRIVATE visualization_reader.cpp visualization_writer.cpp detail/matlab_73_file.cpp)
endif()

find_path(MATIO_INCLUDE_DIR matio.h)
find_library(MATIO_LIBRARY matio)
if(MATIO_INCLUDE_DIR AND MATIO_LIBRARY AND ZLIB_FOUND AND NOT CMAKE_DISABLE_FIND_PACKAGE_matio)
  target_sources(semigrid PRIVATE detail/matlab_5_file.cpp)
  semigrid_use(INCLUDES ${MATIO_INCLUDE_DIR} LIBRARIES ${MATIO_LIBRARY} DEBIAN libmatio-dev)
else()
  message(STATUS "matio or zlib was not found: MATLAB's files before version 7.3 will be refused")
  target_sources(semigrid PRIVATE detail/matio_missing.cpp)
endif()
