target_sources(semigrid PRIVATE
  totals.cpp
  network/congestion.cpp network/remap/quadratic_assignment.cpp network/remap/remap.cpp network/reroute.cpp network/routing.cpp
  network/run.cpp
  network/remap/detail/communication_graph.cpp network/remap/detail/annealing.cpp network/remap/detail/distances.cpp
  network/remap/detail/memetic_search.cpp
  network/remap/detail/paper_remapping.cpp network/remap/detail/search.cpp network/remap/detail/tabu_search.cpp
  ordering/best.cpp ordering/components.cpp ordering/envelope.cpp ordering/peripheral.cpp ordering/rcm.cpp
  ordering/wavefront.cpp
  ordering/detail/by_component.cpp ordering/detail/refinement.cpp ordering/detail/shipping_rule.cpp
  ordering/detail/sloan.cpp ordering/detail/sweeps.cpp
  visualization/acquisition.cpp visualization/colouring.cpp visualization/rasterize.cpp visualization/resolution.cpp
  visualization/arrangement.cpp visualization/entry_index.cpp visualization/tally.cpp
  visualization/detail/local_tally.cpp
  visualization/visual_function.cpp visualization/detail/cell_axis.cpp visualization/detail/styled_source.cpp)

set(field_kernels insitu/metrics.cpp insitu/pipeline.cpp insitu/detail/information.cpp insitu/detail/pencils.cpp)
target_sources(semigrid PRIVATE ${field_kernels}
  insitu/controller.cpp insitu/render/isosurface.cpp insitu/render/marching_cubes.cpp insitu/redistribution.cpp insitu/render/slice.cpp
  insitu/survey.cpp insitu/render/together.cpp insitu/render/volume.cpp
  insitu/render/detail/camera.cpp insitu/render/detail/canvas.cpp insitu/detail/decomposition.cpp)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # Without this, g++ does not vectorize a loop that tests for NaN. It changes no value.
  set_property(SOURCE ${field_kernels} TARGET_DIRECTORY semigrid PROPERTY COMPILE_OPTIONS -fno-trapping-math)
endif()
foreach(library FPZIP ZFP ZLIB)
  if(${library}_FOUND)
    semigrid_use(INCLUDES ${${library}_INCLUDE_DIRS} LIBRARIES ${${library}_LIBRARIES})
    set_property(SOURCE insitu/detail/information.cpp TARGET_DIRECTORY semigrid APPEND
                 PROPERTY COMPILE_DEFINITIONS SEMIGRID_HAS_${library})
  endif()
endforeach()
