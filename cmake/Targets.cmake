# The library target, which each layer adds its sources to, and the settings that all our targets share.

# Headers sit beside their sources, and are included as <semigrid/layer/name.hpp> through these links.
set(SEMIGRID_INCLUDE_DIR ${PROJECT_BINARY_DIR}/include)
file(MAKE_DIRECTORY ${SEMIGRID_INCLUDE_DIR}/semigrid)
foreach(folder semirings primitives algorithms io apps test bench)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${folder} ${SEMIGRID_INCLUDE_DIR}/semigrid/${folder} SYMBOLIC)
endforeach()

foreach(header semigrid.h semigrid_insitu.h)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/apps/c/${header} ${SEMIGRID_INCLUDE_DIR}/semigrid/${header} SYMBOLIC)
endforeach()

function(semigrid_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
    # Without contraction, floating-point results do not depend on the processor.
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -ffp-contract=off
                           $<$<BOOL:${SEMIGRID_WERROR}>:-Werror> $<$<BOOL:${SEMIGRID_NATIVE}>:-march=native>)
    # A simd hint that a build's flags rule out is no fault.
    target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:Clang,AppleClang>:-Wno-pass-failed>)
  endif()
endfunction()

function(semigrid_executable target)
  add_executable(${target} ${ARGN})
  semigrid_configure(${target})
  target_link_libraries(${target} PRIVATE semigrid::semigrid fmt::fmt)
endfunction()

# semigrid_shared_library(TARGET SHARED|MODULE source...) takes what it needs of the library, and exports only its C calls.
# It links no library that those do not call, and so none of CombBLAS.
function(semigrid_shared_library target kind)
  set_target_properties(semigrid PROPERTIES POSITION_INDEPENDENT_CODE ON VISIBILITY_INLINES_HIDDEN ON)
  # Otherwise such code could not inline the library's own functions.
  target_compile_options(semigrid PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-fno-semantic-interposition>)

  add_library(${target} ${kind} ${ARGN} ${PROJECT_SOURCE_DIR}/primitives/parallel/no_combblas_grid.cpp)
  semigrid_configure(${target})
  target_link_libraries(${target} PRIVATE semigrid::semigrid)
  target_link_options(${target} PRIVATE LINKER:--as-needed,--no-undefined
                      LINKER:--version-script=${PROJECT_SOURCE_DIR}/cmake/exports.map)
  set_target_properties(${target} PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
  if(TARGET semigrid_program)
    # Whoever has built the program can install.
    add_dependencies(semigrid_program ${target})
  endif()
endfunction()

# For a program with sources that are not fully optimized. Of the copies of an inline function the linker keeps the
# first, and theirs would slow the library down.
function(semigrid_link_library_first target)
  target_link_options(${target} PRIVATE $<TARGET_OBJECTS:semigrid>)
endfunction()

# semigrid_use(INCLUDES folder... LIBRARIES file... DEBIAN package...) adds an optional library by its files, so that a
# project that finds an installed semigrid need not find that library again. The .deb depends on the packages.
function(semigrid_use)
  cmake_parse_arguments(ARG "" "" "INCLUDES;LIBRARIES;DEBIAN" ${ARGN})
  target_include_directories(semigrid SYSTEM PRIVATE ${ARG_INCLUDES})
  target_link_libraries(semigrid PRIVATE ${ARG_LIBRARIES})
  set_property(GLOBAL APPEND PROPERTY SEMIGRID_DEBIAN_PACKAGES ${ARG_DEBIAN})
endfunction()

add_library(semigrid STATIC)
add_library(semigrid::semigrid ALIAS semigrid)
semigrid_configure(semigrid)
target_include_directories(semigrid PUBLIC $<BUILD_INTERFACE:${SEMIGRID_INCLUDE_DIR}>)
target_link_libraries(semigrid PUBLIC MPI::MPI_CXX OpenMP::OpenMP_CXX PRIVATE fmt::fmt)
if(TARGET CombBLAS::CombBLAS)
  target_link_libraries(semigrid PUBLIC CombBLAS::CombBLAS)
endif()
