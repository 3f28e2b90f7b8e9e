target_sources(semigrid PRIVATE totals.cpp)
foreach(folder graph network ordering visualization insitu)
  add_subdirectory(${folder})
endforeach()
