target_sources(semigrid PRIVATE
  generators.cpp matrix_market_reader.cpp matrix_market_writer.cpp open_matrix.cpp output_file.cpp permutation_file.cpp
  detail/descriptor.cpp detail/fields.cpp detail/generator_kinds.cpp detail/integer_list.cpp detail/lines.cpp
  detail/market_body.cpp detail/market_header.cpp detail/spec.cpp detail/text_file.cpp detail/unpack.cpp)
target_include_directories(semigrid SYSTEM PRIVATE ${FAST_FLOAT_INCLUDE_DIR})

if(LibArchive_FOUND)
  target_link_libraries(semigrid PRIVATE LibArchive::LibArchive)
  target_compile_definitions(semigrid PRIVATE SEMIGRID_HAS_LIBARCHIVE)
endif()
