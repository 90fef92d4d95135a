set(bare_metal_flags -fno-exceptions -fno-rtti)

add_library(steelpost_firmware STATIC common/dry_run.cpp common/self_test.cpp)
target_link_libraries(steelpost_firmware PUBLIC steelpost_kernel)
target_compile_options(steelpost_firmware PRIVATE ${bare_metal_flags})

if(STEELPOST_TARGET STREQUAL "cortex-m7")
  enable_language(ASM)
  function(steelpost_image name main)
    add_executable(${name} ${main} mps2/board.cpp mps2/cpu.S)
    target_link_libraries(${name} PRIVATE steelpost_firmware m)
    target_link_options(${name} PRIVATE -T${CMAKE_CURRENT_SOURCE_DIR}/mps2/image.ld)
    set_target_properties(${name} PROPERTIES SUFFIX .elf LINK_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/mps2/image.ld)
  endfunction()
  steelpost_image(steelpost-controller bare_metal/controller_main.cpp)
  steelpost_image(steelpost-replay mps2/replay_main.cpp)
  steelpost_image(steelpost-self-test mps2/self_test_main.cpp)
  return()
endif()

find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(tomlplusplus REQUIRED)
pkg_check_modules(modbus REQUIRED IMPORTED_TARGET GLOBAL libmodbus)

file(GLOB sources CONFIGURE_DEPENDS linux/*.cpp)
add_executable(steelpost-controller ${sources})
target_link_libraries(steelpost-controller
  PRIVATE steelpost_firmware steelpost_transport Threads::Threads PkgConfig::modbus tomlplusplus::tomlplusplus)
target_compile_definitions(steelpost-controller PRIVATE STEELPOST_VERSION="${PROJECT_VERSION}")

# Never linked: compiled on the host so that the linter sees the bare-metal sources too.
if(STEELPOST_TARGET STREQUAL "host" AND NOT STEELPOST_SANITIZED)
  file(GLOB sources CONFIGURE_DEPENDS bare_metal/*.cpp mps2/*.cpp)
  add_library(steelpost_bare_metal OBJECT ${sources})
  target_link_libraries(steelpost_bare_metal PRIVATE steelpost_firmware)
endif()
