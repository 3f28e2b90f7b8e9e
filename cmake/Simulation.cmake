# The build that scripts/simulate.sh runs. SimGrid's smpicxx is the compiler and supplies MPI, and the simulator loads
# one copy of the program for each rank.

foreach(part TESTS BENCH EXAMPLES MANUAL PYTHON_MODULE)
  set(SEMIGRID_${part} OFF)
endforeach()
set(HDF5_PREFER_PARALLEL OFF CACHE BOOL "A parallel HDF5 is tied to the real MPI")

add_library(MPI::MPI_CXX INTERFACE IMPORTED)
set(MPI_FOUND ON)
# Each rank's copy must keep its own variables, those of inline functions too. SMPI's macros for malloc break C++ headers.
add_compile_options($<$<COMPILE_LANGUAGE:CXX>:-fno-gnu-unique> -fno-semantic-interposition -fvisibility-inlines-hidden)
add_compile_definitions(SMPI_NO_OVERRIDE_MALLOC OMPI_SKIP_MPICXX)
add_link_options(-s LINKER:-Bsymbolic,-z,now)
if(CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
  # Otherwise each use of a thread's variable in a loaded library is a slow call, which the real program does not make.
  add_compile_options(-mtls-dialect=gnu2)
endif()

# The installed CombBLAS library is tied to the real MPI too, so this build takes its headers alone.
find_path(COMBBLAS_INCLUDE_DIR CombBLAS/CombBLAS.h)
if(COMBBLAS_INCLUDE_DIR)
  set(CombBLAS_FOUND ON)
  add_library(CombBLAS::CombBLAS INTERFACE IMPORTED)
  set_target_properties(CombBLAS::CombBLAS PROPERTIES INTERFACE_INCLUDE_DIRECTORIES ${COMBBLAS_INCLUDE_DIR})
endif()

function(semigrid_simulate program)
  foreach(part clock combblas mpi)
    target_sources(${program} PRIVATE ${PROJECT_SOURCE_DIR}/bench/simulated_${part}.cpp)
  endforeach()
  # SMPI makes exit a macro, and CLI11 has a method of that name. The program leaves by returning from main.
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/no_exit_macro.h CONTENT "#undef exit\n")
  target_compile_options(${program} PRIVATE "SHELL:-include \"${PROJECT_BINARY_DIR}/no_exit_macro.h\"")
endfunction()
