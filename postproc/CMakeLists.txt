find_package(PkgConfig REQUIRED)
find_package(pugixml REQUIRED GLOBAL)
pkg_check_modules(re2 REQUIRED IMPORTED_TARGET GLOBAL re2)

steelpost_library(readers formats/*.cpp order/*.cpp assembly/*.cpp sections/*.cpp)
target_link_libraries(steelpost_readers PUBLIC steelpost_shapes PRIVATE pugixml::pugixml PkgConfig::re2)
set_source_files_properties(formats/pxml/feedback_file.cpp
  PROPERTIES COMPILE_DEFINITIONS STEELPOST_VERSION="${PROJECT_VERSION}")
target_compile_options(steelpost_readers PRIVATE ${STEELPOST_COLD_CODE_FLAGS})
if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()

find_package(tomlplusplus REQUIRED)
find_package(nlohmann_json REQUIRED GLOBAL)
find_library(STEELPOST_ZINT zint REQUIRED)

steelpost_library(postproc)
target_link_libraries(steelpost_postproc
  PUBLIC steelpost_readers steelpost_drivers
  PRIVATE pugixml::pugixml tomlplusplus::tomlplusplus nlohmann_json::nlohmann_json PkgConfig::re2 ${STEELPOST_ZINT})
target_compile_options(steelpost_postproc PRIVATE ${STEELPOST_COLD_CODE_FLAGS})
