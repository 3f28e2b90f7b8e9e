target_sources(semigrid PRIVATE
  figure.cpp frame_figure.cpp plot.cpp shading.cpp spy_figure.cpp survey_figure.cpp time_figure.cpp
  detail/cell_marks.cpp detail/cell_scale.cpp detail/colour_bar.cpp detail/field_bar.cpp detail/sheet.cpp
  detail/svg.cpp)

if(CAIRO_FOUND)
  pkg_check_modules(LIBPNG QUIET libpng)
endif()
if(CAIRO_FOUND AND LIBPNG_FOUND)
  target_sources(semigrid PRIVATE detail/painter.cpp detail/pdf.cpp detail/png.cpp)
  semigrid_use(INCLUDES ${CAIRO_INCLUDE_DIRS} ${LIBPNG_INCLUDE_DIRS}
               LIBRARIES ${CAIRO_LINK_LIBRARIES} ${LIBPNG_LINK_LIBRARIES} DEBIAN libcairo2-dev libpng-dev)
else()
  semigrid_do_without(CAIRO)
endif()
