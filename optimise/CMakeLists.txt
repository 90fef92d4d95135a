find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED GLOBAL)
pkg_check_modules(clipper REQUIRED IMPORTED_TARGET GLOBAL polyclipping)
pkg_check_modules(clp REQUIRED IMPORTED_TARGET GLOBAL clp)

steelpost_library(optimise)
target_link_libraries(steelpost_optimise PUBLIC Threads::Threads PRIVATE PkgConfig::clipper PkgConfig::clp)
