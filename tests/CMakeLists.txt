find_package(doctest REQUIRED)
find_package(rapidcheck REQUIRED)

file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
add_library(steelpost_test_support OBJECT ${support})
target_link_libraries(steelpost_test_support PUBLIC steelpost_app doctest::doctest rapidcheck nlohmann_json::nlohmann_json)
target_link_libraries(steelpost_test_support PUBLIC $<LINK_ONLY:PkgConfig::httplib>)
set_source_files_properties(support/station.cpp PROPERTIES COMPILE_OPTIONS "${httplib_CFLAGS_OTHER}")
target_compile_definitions(steelpost_test_support PUBLIC DOCTEST_CONFIG_SUPER_FAST_ASSERTS)
# The tests' own code is not worth optimising: their time is spent in the libraries.
if(STEELPOST_SANITIZED)
  target_compile_options(steelpost_test_support PUBLIC -fno-sanitize=undefined)
else()
  target_compile_options(steelpost_test_support PUBLIC -O0)
endif()

# One program, and a ctest entry for each folder.
set(suites kernel optimise drivers postproc sim app structure corpus solids emit hil rig station fuzz released)
if(NOT STEELPOST_SANITIZED)
  list(APPEND suites targets)
endif()
list(TRANSFORM suites APPEND /*_test.cpp OUTPUT_VARIABLE patterns)
file(GLOB sources CONFIGURE_DEPENDS ${patterns})
add_executable(steelpost-tests ${sources} fuzz/job.cpp fuzz/link.cpp fuzz/readers.cpp)
target_link_libraries(steelpost-tests PRIVATE steelpost_test_support steelpost_firmware PkgConfig::modbus)
add_dependencies(steelpost-tests steelpost steelpost-rig steelpost-controller)
# Programs written against the released libraries, which see no other header of ours.
file(GLOB programs CONFIGURE_DEPENDS released/*/*_test.cpp)
add_library(steelpost_released_programs OBJECT ${programs})
target_link_libraries(steelpost_released_programs PRIVATE steelpost::kernel steelpost::readers doctest::doctest)
target_compile_options(steelpost_released_programs PRIVATE -O0 -Wall -Wextra -Werror -Wno-missing-field-initializers)
target_link_libraries(steelpost-tests PRIVATE steelpost_released_programs)
set(environment STEELPOST_ROOT=${PROJECT_SOURCE_DIR} STEELPOST_BUILD=${PROJECT_BINARY_DIR})
foreach(suite IN LISTS suites)
  add_test(NAME ${suite} COMMAND steelpost-tests --source-file=*tests/${suite}/*)
  set_tests_properties(${suite} PROPERTIES ENVIRONMENT "${environment}" SKIP_REGULAR_EXPRESSION "SKIPPED:"
                       FAIL_REGULAR_EXPRESSION "test cases: +0 ")
endforeach()
# The longest starts first.
set_tests_properties(corpus PROPERTIES COST 100)
# These run in real time, and so beside nothing else.
set_tests_properties(rig PROPERTIES LABELS slow RUN_SERIAL ON)
add_test(NAME campaign COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/campaign/run ${PROJECT_BINARY_DIR}
         --seeds $<IF:$<BOOL:${STEELPOST_SANITIZED}>,100,2000>)
set_tests_properties(campaign PROPERTIES LABELS slow)

# The sanitizers bring an allocator of their own, and make a benchmark meaningless.
if(NOT STEELPOST_SANITIZED)
  add_executable(steelpost-allocation-tests kernel/allocation_check.cpp)
  target_link_libraries(steelpost-allocation-tests PRIVATE steelpost_test_support)
  add_test(NAME allocation COMMAND steelpost-allocation-tests)
  set_tests_properties(allocation PROPERTIES ENVIRONMENT "${environment}")
  set_tests_properties(targets PROPERTIES LABELS slow COST 200)
  foreach(name pieces shift)
    add_test(NAME page-${name} COMMAND ${PROJECT_SOURCE_DIR}/app/web/tests/run ${PROJECT_BINARY_DIR} ${name})
  endforeach()
  set_tests_properties(page-shift PROPERTIES LABELS slow SKIP_REGULAR_EXPRESSION "SKIPPED:" COST 50)
  # These two are here so that the linters see them. The suite `targets` builds the example as another project would.
  add_library(steelpost_fuzz_entry OBJECT fuzz/main.cpp)
  target_link_libraries(steelpost_fuzz_entry PRIVATE steelpost_options)
  add_executable(cut-list ${PROJECT_SOURCE_DIR}/library/example/cut_list.cpp)
  target_link_libraries(cut-list PRIVATE steelpost::kernel steelpost::readers steelpost_options)
  add_subdirectory(bench)
endif()
