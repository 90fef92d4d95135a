find_package(CLI11 REQUIRED)

steelpost_library(app)
target_link_libraries(steelpost_app PUBLIC steelpost_postproc steelpost_sim)

add_executable(steelpost cli/main.cpp)
target_link_libraries(steelpost PRIVATE steelpost_app CLI11::CLI11)
target_compile_definitions(steelpost PRIVATE STEELPOST_VERSION="${PROJECT_VERSION}")
