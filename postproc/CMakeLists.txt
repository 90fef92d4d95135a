find_package(pugixml REQUIRED GLOBAL)
find_package(tomlplusplus REQUIRED)
find_package(nlohmann_json REQUIRED GLOBAL)

steelpost_library(postproc)
target_link_libraries(steelpost_postproc
  PUBLIC steelpost_drivers
  PRIVATE pugixml::pugixml tomlplusplus::tomlplusplus nlohmann_json::nlohmann_json)
