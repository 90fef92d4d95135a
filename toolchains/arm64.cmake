set(STEELPOST_TARGET arm64)
set(CMAKE_SYSTEM_PROCESSOR aarch64)
set(triplet aarch64-linux-gnu)
include(${CMAKE_CURRENT_LIST_DIR}/linux.cmake)
# For the readers, the reports and the station. It takes a third less time to compile, and the jobs are the same.
set(STEELPOST_COLD_CODE_FLAGS -O1)
