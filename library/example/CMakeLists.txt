# cmake -S . -B build                                  with steelpost installed
# cmake -S . -B build -DSTEELPOST_REPOSITORY=GIT_URL   to fetch and build it instead
cmake_minimum_required(VERSION 3.25)
project(cut-list LANGUAGES CXX)

if(STEELPOST_REPOSITORY)
  include(FetchContent)
  # Name a commit here, so that your build repeats.
  FetchContent_Declare(steelpost GIT_REPOSITORY ${STEELPOST_REPOSITORY} GIT_TAG main)
  FetchContent_MakeAvailable(steelpost)
else()
  find_package(steelpost 0.1 REQUIRED)
endif()

add_executable(cut-list cut_list.cpp)
target_link_libraries(cut-list PRIVATE steelpost::kernel steelpost::readers)
