find_package(PkgConfig REQUIRED)
pkg_check_modules(sodium REQUIRED IMPORTED_TARGET GLOBAL libsodium)

steelpost_library(transport)
target_link_libraries(steelpost_transport PUBLIC steelpost_kernel PRIVATE PkgConfig::sodium)
