file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(steelpost-bench ${sources})
target_link_libraries(steelpost-bench PRIVATE steelpost_options steelpost_postproc steelpost_sim steelpost_transport absl::str_format pugixml::pugixml)
target_compile_definitions(steelpost-bench PRIVATE STEELPOST_ROOT="${PROJECT_SOURCE_DIR}")
