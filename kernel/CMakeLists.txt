# Both libraries are headers alone, so every target takes the build machine's, which match its flatc.
find_path(STEELPOST_EIGEN Eigen/Core HINTS /usr/include PATH_SUFFIXES eigen3 NO_CMAKE_FIND_ROOT_PATH REQUIRED)
find_path(STEELPOST_FLATBUFFERS flatbuffers/flatbuffers.h HINTS /usr/include NO_CMAKE_FIND_ROOT_PATH REQUIRED)
find_program(STEELPOST_FLATC flatc REQUIRED)

set(generated ${PROJECT_BINARY_DIR}/generated)
if(CMAKE_CROSSCOMPILING)
  # Through a link, as the rest of that folder is for another processor.
  file(MAKE_DIRECTORY ${generated})
  file(CREATE_LINK ${STEELPOST_FLATBUFFERS}/flatbuffers ${generated}/flatbuffers SYMBOLIC)
endif()
add_custom_command(
  OUTPUT ${generated}/kernel/job/job_generated.h
  COMMAND ${STEELPOST_FLATC} --cpp --scoped-enums -o ${generated}/kernel/job ${CMAKE_CURRENT_SOURCE_DIR}/job/job.fbs
  DEPENDS job/job.fbs)

steelpost_library(kernel)
target_sources(steelpost_kernel PRIVATE ${generated}/kernel/job/job_generated.h)
target_include_directories(steelpost_kernel SYSTEM PUBLIC ${generated})
target_include_directories(steelpost_kernel SYSTEM PRIVATE ${STEELPOST_EIGEN})
target_compile_options(steelpost_kernel PRIVATE -fno-exceptions -fno-rtti)
# Elsewhere the preset leaves pointers to the address sanitizer, which saves a third of the time to compile.
if(STEELPOST_SANITIZED)
  target_compile_options(steelpost_kernel PRIVATE -fsanitize=null,alignment,pointer-overflow,object-size)
endif()
target_compile_definitions(steelpost_kernel PRIVATE EIGEN_NO_MALLOC EIGEN_NO_IO)
