find_package(absl REQUIRED GLOBAL)

steelpost_library(drivers)
target_link_libraries(steelpost_drivers
  PUBLIC steelpost_kernel steelpost_optimise absl::status absl::statusor absl::strings absl::str_format
  PRIVATE PkgConfig::clipper)
