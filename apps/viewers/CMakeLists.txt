target_sources(semigrid_program PRIVATE page.cpp server.cpp viewer_options.cpp)
target_link_libraries(semigrid_program PRIVATE ZLIB::ZLIB)
if(HTTPLIB_FOUND)
  target_sources(semigrid_program PRIVATE listener.cpp)
  target_link_libraries(semigrid_program PRIVATE PkgConfig::HTTPLIB)
  # Its header's own thread pool calls libcrypto, which its pkg-config file lists only as private.
  if(HTTPLIB_CFLAGS MATCHES OPENSSL_SUPPORT)
    pkg_check_modules(CRYPTO REQUIRED QUIET IMPORTED_TARGET libcrypto)
    target_link_libraries(semigrid_program PRIVATE PkgConfig::CRYPTO)
  endif()
  target_compile_definitions(semigrid_program PRIVATE SEMIGRID_HAS_HTTPLIB)
endif()

# semigrid_embed(FOLDER FILE...) puts files of apps/viewers/FOLDER in the program. Style sheets keep this order.
function(semigrid_embed folder)
  list(REMOVE_ITEM ARGN FILES)
  list(TRANSFORM ARGN PREPEND ${folder}/)
  set_property(GLOBAL APPEND PROPERTY semigrid_assets ${ARGN})
endfunction()

semigrid_embed(shared bridge.js theme.css)
add_subdirectory(explorer)
add_subdirectory(commview)

get_property(names GLOBAL PROPERTY semigrid_assets)
list(TRANSFORM names PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/ OUTPUT_VARIABLE paths)
if(D3_SCRIPT)
  list(APPEND names d3.js)
  list(APPEND paths ${D3_SCRIPT})
endif()
add_custom_command(OUTPUT assets.cpp DEPENDS ${paths} ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake VERBATIM
  COMMAND ${CMAKE_COMMAND} "-Dnames=${names}" "-Dpaths=${paths}" -Doutput=assets.cpp
          -P ${PROJECT_SOURCE_DIR}/cmake/Embed.cmake)
add_library(semigrid_assets OBJECT ${CMAKE_CURRENT_BINARY_DIR}/assets.cpp)
target_compile_features(semigrid_assets PRIVATE cxx_std_20)
target_include_directories(semigrid_assets PRIVATE ${SEMIGRID_INCLUDE_DIR})
target_link_libraries(semigrid_program PRIVATE semigrid_assets)
