# `cmake --install`, the CMake package, and CPack's .deb.
include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/semigrid)
set_target_properties(semigrid_program PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS semigrid_program)
install(TARGETS semigrid EXPORT semigrid INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT semigrid NAMESPACE semigrid:: FILE semigridTargets.cmake DESTINATION ${package_dir})
install(DIRECTORY semirings primitives algorithms io DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/semigrid
        FILES_MATCHING PATTERN *.hpp)
install(FILES apps/c/semigrid.h apps/c/semigrid.f90 DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/semigrid)

configure_package_config_file(cmake/semigridConfig.cmake.in semigridConfig.cmake INSTALL_DESTINATION ${package_dir}
                              PATH_VARS CMAKE_INSTALL_INCLUDEDIR)
write_basic_package_version_file(semigridConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/semigridConfig.cmake ${PROJECT_BINARY_DIR}/semigridConfigVersion.cmake
        DESTINATION ${package_dir})

set(doc_dir ${CMAKE_INSTALL_DATAROOTDIR}/doc/semigrid)
install(FILES README.md LICENSE DESTINATION ${doc_dir})
install(DIRECTORY docs DESTINATION ${doc_dir})
install(FILES apps/c/semigrid.h apps/c/semigrid.f90 DESTINATION ${doc_dir}/apps/c)
install(DIRECTORY apps/examples DESTINATION ${doc_dir}/apps PATTERN CMakeLists.txt EXCLUDE)
if(D3_SCRIPT)
  # The program carries d3, whose licence must go with it.
  get_filename_component(d3_folder ${D3_SCRIPT} DIRECTORY)
  find_file(D3_LICENCE NAMES LICENSE copyright PATHS ${d3_folder}/.. /usr/share/doc/node-d3 NO_DEFAULT_PATH)
  if(D3_LICENCE)
    install(FILES ${D3_LICENCE} DESTINATION ${doc_dir} RENAME LICENSE.d3)
  endif()
endif()
if(SEMIGRID_MANUAL)
  install(FILES ${PROJECT_BINARY_DIR}/apps/semigrid.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${PROJECT_BINARY_DIR}/apps/semigrid.bash RENAME semigrid
          DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/bash-completion/completions)
endif()

if(NOT top_level)
  return()
endif()
# dpkg-shlibdeps finds what the program needs. These are what a program that links the library needs.
get_property(depends GLOBAL PROPERTY SEMIGRID_DEBIAN_PACKAGES)
list(PREPEND depends mpi-default-bin mpi-default-dev libcombblas-dev libfmt-dev)
list(REMOVE_DUPLICATES depends)
list(JOIN depends ", " CPACK_DEBIAN_PACKAGE_DEPENDS)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS fonts-dejavu-core)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "python3-scipy, python3-mpi4py, python3-matplotlib")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_PACKAGE_CONTACT "The semigrid authors" CACHE STRING "The maintainer that the .deb names")
set(CPACK_PACKAGE_DESCRIPTION "Reverse Cuthill-McKee ordering, pictures of sparse matrices, analysis of MPI\ntraffic and in situ visualization: an MPI program and a C++ library.")
set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
include(CPack)
