cmake_minimum_required(VERSION 3.25)
project(steelpost VERSION 0.1.0 LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

include(toolchains/options.cmake)

add_subdirectory(kernel)
add_subdirectory(drivers)
add_subdirectory(postproc)
add_subdirectory(sim)
add_subdirectory(app)

option(STEELPOST_TESTS "Build the tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})
if(STEELPOST_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
