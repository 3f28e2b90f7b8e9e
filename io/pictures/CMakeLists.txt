target_sources(semigrid PRIVATE
  field_figures.cpp figure.cpp plot.cpp shading.cpp spy_figure.cpp detail/png.cpp detail/svg.cpp)

if(CAIRO_FOUND)
  semigrid_use(INCLUDES ${CAIRO_INCLUDE_DIRS} LIBRARIES ${CAIRO_LINK_LIBRARIES} DEBIAN libcairo2-dev)
  target_compile_definitions(semigrid PRIVATE SEMIGRID_HAS_CAIRO)
endif()
