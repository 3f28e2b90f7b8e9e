target_sources(semigrid PRIVATE
  generators.cpp row_lists.cpp matrix_market_reader.cpp matrix_market_writer.cpp open_matrix.cpp permutation_file.cpp
  output_place.cpp vertex_ids.cpp write_matrix.cpp
  detail/file_source.cpp detail/format_evidence.cpp detail/format_table.cpp detail/hypre_file.cpp detail/preamble.cpp
  detail/binary/array_matrix.cpp detail/binary/compressed_rows.cpp detail/binary/matlab_file.cpp
  detail/binary/npz_writer.cpp detail/binary/number_array.cpp detail/binary/numpy_file.cpp detail/binary/petsc_file.cpp
  detail/boeing/boeing_file.cpp detail/boeing/fortran_fields.cpp
  detail/generators/generator_kinds.cpp
  detail/graphs/dimacs_file.cpp detail/graphs/edge_layout.cpp detail/graphs/edge_list_file.cpp
  detail/graphs/edge_parser.cpp detail/graphs/metis_file.cpp detail/graphs/vertex_numbering.cpp
  detail/market/market_body.cpp detail/market/market_header.cpp
  detail/tables/dense_table_file.cpp detail/tables/table_shapes.cpp detail/tables/table_summary.cpp)

if(HDF5_FOUND)
  target_sources(semigrid PRIVATE visualization_reader.cpp visualization_writer.cpp detail/binary/matlab_73_file.cpp)
endif()

find_path(MATIO_INCLUDE_DIR matio.h)
find_library(MATIO_LIBRARY matio)
if(MATIO_INCLUDE_DIR AND MATIO_LIBRARY AND NOT CMAKE_DISABLE_FIND_PACKAGE_matio)
  target_sources(semigrid PRIVATE detail/binary/matlab_5_file.cpp)
  semigrid_use(INCLUDES ${MATIO_INCLUDE_DIR} LIBRARIES ${MATIO_LIBRARY} DEBIAN libmatio-dev)
else()
  message(STATUS "matio was not found: MATLAB's files before version 7.3 will be refused")
  semigrid_do_without(MATIO)
endif()
