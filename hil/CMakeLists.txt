find_package(Threads REQUIRED)

steelpost_library(hil)
target_link_libraries(steelpost_hil PUBLIC steelpost_sim steelpost_transport PRIVATE Threads::Threads)
