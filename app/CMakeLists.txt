find_package(CLI11 REQUIRED)

steelpost_library(app)
target_link_libraries(steelpost_app PUBLIC steelpost_postproc steelpost_hil)

add_executable(steelpost cli/main.cpp)
add_executable(steelpost-rig rig/main.cpp)
foreach(program steelpost steelpost-rig)
  target_link_libraries(${program} PRIVATE steelpost_app CLI11::CLI11)
  target_compile_definitions(${program} PRIVATE STEELPOST_VERSION="${PROJECT_VERSION}")
endforeach()
