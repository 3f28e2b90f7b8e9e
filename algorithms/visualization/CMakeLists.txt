target_sources(semigrid PRIVATE
  acquisition.cpp arrangement.cpp colouring.cpp entry_index.cpp rasterize.cpp resolution.cpp tally.cpp
  triangle_source.cpp visual_function.cpp detail/cell_axis.cpp detail/local_tally.cpp detail/styled_source.cpp)
