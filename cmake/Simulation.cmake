# The build that scripts/simulate.sh runs. SimGrid's smpicxx is the compiler and supplies MPI, and the simulator loads
# one copy of the program for each rank.

foreach(part TESTS BENCH EXAMPLES MANUAL PYTHON_MODULE)
  set(SEMIGRID_${part} OFF)
endforeach()
set(HDF5_PREFER_PARALLEL OFF CACHE BOOL "A parallel HDF5 is tied to the real MPI")

add_library(MPI::MPI_CXX INTERFACE IMPORTED)
set(MPI_FOUND ON)

# The installed CombBLAS library is tied to the real MPI too, so this build takes its headers alone.
find_path(COMBBLAS_INCLUDE_DIR CombBLAS/CombBLAS.h)
if(COMBBLAS_INCLUDE_DIR)
  set(CombBLAS_FOUND ON)
  add_library(CombBLAS::CombBLAS INTERFACE IMPORTED)
  set_target_properties(CombBLAS::CombBLAS PROPERTIES INTERFACE_INCLUDE_DIRECTORIES ${COMBBLAS_INCLUDE_DIR})
endif()

# Whatever links the library gets all of this.
function(semigrid_build_for_the_simulator)
  foreach(part clock combblas mpi)
    target_sources(semigrid PRIVATE ${PROJECT_SOURCE_DIR}/bench/simulated_${part}.cpp)
  endforeach()
  # Each rank's copy must keep its own variables, those of inline functions too. SMPI's macros for malloc break C++ headers.
  target_compile_options(semigrid PUBLIC -fno-semantic-interposition
                         "$<$<COMPILE_LANGUAGE:CXX>:-fno-gnu-unique;-fvisibility-inlines-hidden>")
  target_compile_definitions(semigrid PUBLIC SMPI_NO_OVERRIDE_MALLOC OMPI_SKIP_MPICXX)
  # SMPI declares MPI's calls weak, and a weak reference alone would not draw simulated_mpi.cpp from the archive.
  target_link_options(semigrid PUBLIC -s LINKER:-Bsymbolic,-z,now,--undefined=MPI_Comm_dup)
  if(CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
    # Otherwise each use of a thread's variable in a loaded library is a slow call, which the real program does not make.
    target_compile_options(semigrid PUBLIC -mtls-dialect=gnu2)
  endif()
  # SMPI makes exit a macro, and CLI11 has a method of that name. The program leaves by returning from main.
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/no_exit_macro.h CONTENT "#undef exit\n")
  target_compile_options(semigrid_program PRIVATE "SHELL:-include \"${PROJECT_BINARY_DIR}/no_exit_macro.h\"")
endfunction()
