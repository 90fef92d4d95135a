find_package(CLI11 REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(SQLite3 REQUIRED GLOBAL)
pkg_check_modules(httplib REQUIRED IMPORTED_TARGET GLOBAL cpp-httplib libssl)
pkg_check_modules(mosquitto REQUIRED IMPORTED_TARGET GLOBAL libmosquitto)

steelpost_library(app)
target_link_libraries(steelpost_app PUBLIC steelpost_postproc steelpost_hil
  PRIVATE SQLite::SQLite3 PkgConfig::httplib PkgConfig::mosquitto PkgConfig::sodium pugixml::pugixml nlohmann_json::nlohmann_json)
set_source_files_properties(station/gate/gate.cpp station/gate/route_table.cpp
  PROPERTIES COMPILE_DEFINITIONS STEELPOST_VERSION="${PROJECT_VERSION}")
target_compile_options(steelpost_app PRIVATE ${STEELPOST_COLD_CODE_FLAGS})
if(CMAKE_CROSSCOMPILING)
  # Debian keeps it in a folder for each processor.
  find_path(STEELPOST_OPENSSL_CONFIGURATION openssl/opensslconf.h REQUIRED)
  set_source_files_properties(station/gate/server.cpp PROPERTIES INCLUDE_DIRECTORIES ${STEELPOST_OPENSSL_CONFIGURATION})
endif()
include(station/store/embed.cmake)
add_subdirectory(web)
target_link_libraries(steelpost_app PRIVATE steelpost_page)

add_executable(steelpost cli/main.cpp)
add_executable(steelpost-rig rig/main.cpp)
foreach(program steelpost steelpost-rig)
  target_link_libraries(${program} PRIVATE steelpost_app CLI11::CLI11)
  target_compile_definitions(${program} PRIVATE STEELPOST_VERSION="${PROJECT_VERSION}")
endforeach()
