find_package(absl REQUIRED GLOBAL)
find_package(PkgConfig REQUIRED)
pkg_check_modules(clipper REQUIRED IMPORTED_TARGET GLOBAL polyclipping)

steelpost_library(drivers)
target_link_libraries(steelpost_drivers
  PUBLIC steelpost_kernel absl::status absl::statusor absl::strings absl::str_format
  PRIVATE PkgConfig::clipper)
