find_package(PkgConfig REQUIRED)
find_package(pugixml REQUIRED GLOBAL)
find_package(tomlplusplus REQUIRED)
find_package(nlohmann_json REQUIRED GLOBAL)
pkg_check_modules(re2 REQUIRED IMPORTED_TARGET GLOBAL re2)
find_library(STEELPOST_ZINT zint REQUIRED)

steelpost_library(postproc)
target_link_libraries(steelpost_postproc
  PUBLIC steelpost_drivers
  PRIVATE pugixml::pugixml tomlplusplus::tomlplusplus nlohmann_json::nlohmann_json PkgConfig::re2 ${STEELPOST_ZINT})
set_source_files_properties(formats/pxml/feedback_file.cpp
  PROPERTIES COMPILE_DEFINITIONS STEELPOST_VERSION="${PROJECT_VERSION}")
target_compile_options(steelpost_postproc PRIVATE ${STEELPOST_COLD_CODE_FLAGS})
