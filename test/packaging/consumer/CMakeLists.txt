# A user's project. With SEMIGRID_GIT it fetches semigrid; otherwise it finds an installed one.
cmake_minimum_required(VERSION 3.22)
project(consumer LANGUAGES C CXX)

if(SEMIGRID_GIT)
  include(FetchContent)
  FetchContent_Declare(semigrid GIT_REPOSITORY ${SEMIGRID_GIT} GIT_TAG ${SEMIGRID_TAG})
  FetchContent_MakeAvailable(semigrid)
else()
  find_package(semigrid 0.1 REQUIRED)
endif()

add_executable(order order.cpp)
target_link_libraries(order PRIVATE semigrid::semigrid)

if(FORTRAN_EXAMPLE)
  enable_language(Fortran)
  find_package(MPI REQUIRED COMPONENTS Fortran)
  add_executable(order_fortran ${semigrid_FORTRAN_SOURCE} ${FORTRAN_EXAMPLE})
  target_link_libraries(order_fortran PRIVATE semigrid::semigrid MPI::MPI_Fortran)
endif()
