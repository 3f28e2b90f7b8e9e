set(SEMIGRID_TEST_RANKS 1 2 4 6 9 CACHE STRING "The numbers of ranks on which the unit tests run")

# Stands in for tests that cannot run here, so that CTest lists them as skipped.
function(semigrid_skip name reason)
  message(STATUS "${reason}: ${name} will be skipped")
  add_test(NAME ${name} COMMAND ${CMAKE_COMMAND} -E echo "${reason}")
  set_tests_properties(${name} PROPERTIES SKIP_REGULAR_EXPRESSION .)
endfunction()

find_package(Catch2 CONFIG QUIET)
if(NOT Catch2_FOUND)
  semigrid_skip(all_tests "Catch2 was not found (Debian: catch2)")
  return()
endif()

file(GLOB unit_test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */*_test.cpp fuzz/*readers.cpp)
if(NOT HDF5_FOUND)
  list(REMOVE_ITEM unit_test_sources io/visualization_file_test.cpp)
endif()
semigrid_executable(unit_tests
  support/main.cpp semirings/wrong_semiring.cpp primitives/second_source.cpp ${PROJECT_SOURCE_DIR}/apps/cli/values.cpp
  ${unit_test_sources})
target_link_libraries(unit_tests PRIVATE Catch2::Catch2)
if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  # This compiles as quickly as -O0, and runs much faster.
  target_compile_options(unit_tests PRIVATE -Og)
  semigrid_link_library_first(unit_tests)
endif()

# Without libFuzzer its entry is still compiled, and so kept in step.
if(SEMIGRID_FUZZ)
  file(GLOB fuzzed_readers CONFIGURE_DEPENDS fuzz/*readers.cpp)
  semigrid_executable(fuzz fuzz/fuzz.cpp ${fuzzed_readers} ${PROJECT_SOURCE_DIR}/apps/cli/values.cpp)
  target_link_options(fuzz PRIVATE -fsanitize=fuzzer)
else()
  target_sources(unit_tests PRIVATE fuzz/fuzz.cpp)
endif()
semigrid_batch(unit_tests FOLDERS test/primitives test/algorithms test
               APART test/support/main.cpp test/primitives/second_source.cpp)

add_library(faults MODULE apps/faults.c)
set_target_properties(faults PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
target_link_libraries(faults PRIVATE ${CMAKE_DL_LIBS})

if(TARGET semigrid::petsc)
  foreach(name petsc_unlinked petsc_linked)
    add_executable(${name} apps/petsc_orderings.c)
    target_link_libraries(${name} PRIVATE PkgConfig::PETSC MPI::MPI_C)
  endforeach()
  target_compile_definitions(petsc_linked PRIVATE LINKED)
  target_link_libraries(petsc_linked PRIVATE semigrid::petsc)
endif()

# More ranks than cores, under Open MPI 4 and 5, and as root in a container. Other MPIs ignore these.
set(test_environment
  OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
  OMPI_MCA_pml=^cm,ucx OMPI_MCA_btl=self,vader OMPI_MCA_btl_vader_segment_size=4194304
  OMPI_MCA_mpi_yield_when_idle=1
  HWLOC_COMPONENTS=-linuxio,-pci  # listing devices would take a third of a short run
  OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMP_WAIT_POLICY=passive)

foreach(ranks IN LISTS SEMIGRID_TEST_RANKS)
  add_test(NAME unit_${ranks}_ranks
           COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} ${ranks} ${MPIEXEC_PREFLAGS} $<TARGET_FILE:unit_tests>)
  # Ranks that share a core wait for each other by yielding it, which a busy neighbour makes many times slower.
  set_tests_properties(unit_${ranks}_ranks PROPERTIES ENVIRONMENT "${test_environment};OMP_NUM_THREADS=1" TIMEOUT 900
                       PROCESSORS ${ranks})
endforeach()

add_library(wrong_semiring OBJECT EXCLUDE_FROM_ALL semirings/wrong_semiring.cpp)
target_link_libraries(wrong_semiring PRIVATE semigrid::semigrid)
target_compile_definitions(wrong_semiring PRIVATE WRONG)
set_target_properties(wrong_semiring PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
add_test(NAME wrong_semiring_is_explained
         COMMAND ${CMAKE_COMMAND} --build ${PROJECT_BINARY_DIR} --target wrong_semiring)
set_tests_properties(wrong_semiring_is_explained PROPERTIES PASS_REGULAR_EXPRESSION "a semiring needs `static Y add")

list(APPEND test_environment SEMIGRID=$<TARGET_FILE:semigrid_program> SEMIGRID_MPIEXEC=${MPIEXEC_EXECUTABLE}
     SEMIGRID_DATA_DIR=${SEMIGRID_DATA_DIR})

find_program(SEMIGRID_NODE node)
if(SEMIGRID_NODE AND D3_SCRIPT AND HTTPLIB_FOUND AND EXISTS ${PROJECT_SOURCE_DIR}/node_modules/playwright-core)
  file(GLOB page_tests CONFIGURE_DEPENDS viewers/*.test.js)
else()
  semigrid_skip(page_tests "Node.js, d3 or cpp-httplib is missing, or `npm ci` was not run")
endif()
foreach(file ${page_tests})
  get_filename_component(name ${file} NAME_WE)
  if(name MATCHES "_recorded$" AND NOT SEMIGRID_DATA_DIR)
    semigrid_skip(page_${name} "SEMIGRID_DATA_DIR is not set")
    continue()
  endif()
  add_test(NAME page_${name} COMMAND ${SEMIGRID_NODE} --test ${file})
  set_tests_properties(page_${name} PROPERTIES TIMEOUT 900 ENVIRONMENT "${test_environment}")
endforeach()

# The first python3 on the PATH may be a private one that cannot see the system's packages.
foreach(candidate python3 /usr/bin/python3)
  execute_process(COMMAND ${candidate} -c "import pytest, scipy" RESULT_VARIABLE status OUTPUT_QUIET ERROR_QUIET)
  if(status EQUAL 0 AND NOT SEMIGRID_PYTHON)
    set(SEMIGRID_PYTHON ${candidate})
  endif()
endforeach()
if(NOT SEMIGRID_PYTHON)
  semigrid_skip(command_line_tests "No python3 with pytest and SciPy was found")
  return()
endif()

# conftest.py ends with status 77 if every case was skipped.
function(semigrid_pytest name file)
  add_test(NAME ${name} COMMAND ${SEMIGRID_PYTHON} -B -m pytest -q -ra -p no:cacheprovider ${file} ${ARGN}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(${name} PROPERTIES TIMEOUT 1800 ENVIRONMENT "${test_environment}" SKIP_RETURN_CODE 77)
endfunction()

file(GLOB python_tests CONFIGURE_DEPENDS */test_*.py)
foreach(file ${python_tests})
  get_filename_component(name ${file} NAME_WE)
  file(STRINGS ${file} recorded REGEX "mark\\.recorded")
  if(recorded)
    semigrid_pytest(${name} ${file} -m "not recorded")
    semigrid_pytest(${name}_recorded ${file} -m recorded)
  else()
    semigrid_pytest(${name} ${file})
  endif()
endforeach()
# These build the library again, so scripts/test.sh leaves them to scripts/check_systems.sh. They compile on every
# core, which would starve oversubscribed ranks beside them.
set_tests_properties(test_other_builds test_pip test_simulation test_slurm PROPERTIES LABELS systems RUN_SERIAL ON)
