find_package(Eigen3 REQUIRED NO_MODULE)
find_package(FlatBuffers REQUIRED)
find_program(STEELPOST_FLATC flatc REQUIRED)

set(generated ${PROJECT_BINARY_DIR}/generated)
add_custom_command(
  OUTPUT ${generated}/kernel/job/job_generated.h
  COMMAND ${STEELPOST_FLATC} --cpp --scoped-enums -o ${generated}/kernel/job ${CMAKE_CURRENT_SOURCE_DIR}/job/job.fbs
  DEPENDS job/job.fbs)

steelpost_library(kernel)
target_sources(steelpost_kernel PRIVATE ${generated}/kernel/job/job_generated.h)
target_include_directories(steelpost_kernel SYSTEM PUBLIC ${generated})
target_link_libraries(steelpost_kernel PRIVATE Eigen3::Eigen)
target_compile_options(steelpost_kernel PRIVATE -fno-exceptions -fno-rtti)
target_compile_definitions(steelpost_kernel PRIVATE EIGEN_NO_MALLOC EIGEN_NO_IO)
