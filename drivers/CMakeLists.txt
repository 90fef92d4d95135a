find_package(absl REQUIRED GLOBAL)
find_package(PkgConfig REQUIRED)
pkg_check_modules(clipper REQUIRED IMPORTED_TARGET GLOBAL polyclipping)

# What the readers share with the drivers.
steelpost_library(shapes remarks.cpp units.cpp shapes/*.cpp parts/boundary.cpp parts/polygons.cpp rules/shop_rules.cpp)
target_link_libraries(steelpost_shapes
  PUBLIC steelpost_kernel absl::status absl::statusor absl::strings absl::str_format
  PRIVATE PkgConfig::clipper)
if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()

steelpost_library(drivers)
target_link_libraries(steelpost_drivers PUBLIC steelpost_shapes steelpost_optimise PRIVATE PkgConfig::clipper)
