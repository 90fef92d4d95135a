steelpost_library(sim)
target_link_libraries(steelpost_sim PUBLIC steelpost_kernel PRIVATE PkgConfig::clipper)
