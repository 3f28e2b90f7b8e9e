target_sources(semigrid PRIVATE
  controller.cpp metrics.cpp pipeline.cpp redistribution.cpp survey.cpp detail/decomposition.cpp detail/gaps.cpp
  detail/information.cpp detail/orientation.cpp detail/pencils.cpp render/isosurface.cpp render/marching_cubes.cpp
  render/slice.cpp render/together.cpp render/volume.cpp render/detail/axes.cpp render/detail/camera.cpp
  render/detail/canvas.cpp render/detail/colour_map.cpp render/detail/frame_renderer.cpp render/detail/space.cpp)

if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # Without this, g++ does not vectorize a loop that tests for NaN. It changes no value.
  set_property(SOURCE metrics.cpp pipeline.cpp detail/gaps.cpp detail/information.cpp detail/pencils.cpp
               TARGET_DIRECTORY semigrid PROPERTY COMPILE_OPTIONS -fno-trapping-math)
endif()

set(compressors FPZIP ZFP)
set(packages libfpzip-dev libzfp-dev)
foreach(library package IN ZIP_LISTS compressors packages)
  if(${library}_FOUND)
    semigrid_use(INCLUDES ${${library}_INCLUDE_DIRS} LIBRARIES ${${library}_LIBRARIES} DEBIAN ${package})
    set_property(SOURCE detail/information.cpp TARGET_DIRECTORY semigrid APPEND
                 PROPERTY COMPILE_DEFINITIONS SEMIGRID_HAS_${library})
  endif()
endforeach()
