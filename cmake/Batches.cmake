# Most of the time for a small source goes on the headers and templates that its neighbours use too. So neighbours are
# compiled together, as a batch, and the file-local names within a batch must differ.

# semigrid_batch(TARGET FOLDERS folder... [APART path...] [COLD path...]), once the target has all its sources.
# Paths start at the project's root, and each stands for all the sources that begin with it.
#   FOLDERS  The batches. A source joins the first that holds it.
#   APART    Sources that join none. Nor does a source with compile options or definitions of its own.
#   COLD     Sources that do too little work to repay full optimization.
function(semigrid_batch target)
  cmake_parse_arguments(ARG "" "" "FOLDERS;APART;COLD" ${ARGN})
  get_target_property(sources ${target} SOURCES)
  get_target_property(target_folder ${target} SOURCE_DIR)
  set(batch_folder ${PROJECT_BINARY_DIR}/batches)
  set(hot_units "")
  set(cold_units "")
  set(batches "")
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source BASE_DIRECTORY ${target_folder} NORMALIZE)
    semigrid_first_holding(folder ${source} ${ARG_FOLDERS})
    semigrid_first_holding(apart ${source} ${ARG_APART})
    semigrid_first_holding(cold ${source} ${ARG_COLD})
    get_property(options SOURCE ${source} TARGET_DIRECTORY ${target} PROPERTY COMPILE_OPTIONS)
    get_property(definitions SOURCE ${source} TARGET_DIRECTORY ${target} PROPERTY COMPILE_DEFINITIONS)

    set(unit ${source})
    if(SEMIGRID_BATCHES AND folder AND NOT (apart OR options OR definitions))
      string(MAKE_C_IDENTIFIER ${target}_${folder} batch)
      set(unit ${batch_folder}/${batch}.cpp)
      list(APPEND batches ${batch})
      string(APPEND text_of_${batch} "#include \"${source}\"\n")
    endif()
    if(cold)
      list(APPEND cold_units ${unit})
    else()
      list(APPEND hot_units ${unit})
    endif()
  endforeach()

  list(REMOVE_DUPLICATES batches)
  foreach(batch IN LISTS batches)
    file(CONFIGURE OUTPUT ${batch_folder}/${batch}.cpp CONTENT "@text_of_${batch}@" @ONLY)
  endforeach()
  # Of the copies of an inline function, the linker keeps the first. So the cold ones come last.
  set(units ${hot_units} ${cold_units})
  list(REMOVE_DUPLICATES units)
  set_property(TARGET ${target} PROPERTY SOURCES ${units})

  if(cold_units AND CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    list(REMOVE_DUPLICATES cold_units)
    set_property(SOURCE ${cold_units} TARGET_DIRECTORY ${target} APPEND PROPERTY COMPILE_OPTIONS
                 $<$<CONFIG:Release>:-Og>)
  endif()
  # g++ takes an included source for a header, in which a member of a file-local type would be a fault.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
endfunction()

# Sets `result` to the first of the given paths that `source` begins with, or to nothing.
function(semigrid_first_holding result source)
  set(${result} "" PARENT_SCOPE)
  foreach(path IN LISTS ARGN)
    string(FIND ${source} ${PROJECT_SOURCE_DIR}/${path} position)
    if(position EQUAL 0)
      set(${result} ${path} PARENT_SCOPE)
      return()
    endif()
  endforeach()
endfunction()
