# Only the fuzz preset comes here. The ordinary tests compile the targets themselves, to replay the kept inputs.
add_executable(steelpost-fuzz main.cpp job.cpp link.cpp readers.cpp ${PROJECT_SOURCE_DIR}/hil/campaign/monitor.cpp)
target_link_libraries(steelpost-fuzz PRIVATE steelpost_postproc steelpost_firmware)
target_link_options(steelpost-fuzz PRIVATE -fsanitize=fuzzer)

# No target writes a report or a drawing.
get_target_property(sources steelpost_postproc SOURCES)
list(FILTER sources EXCLUDE REGEX "/postproc/(report|emit)/")
set_target_properties(steelpost_postproc PROPERTIES SOURCES "${sources}")

foreach(library optimise drivers readers postproc)
  target_precompile_headers(steelpost_${library} PRIVATE ${PROJECT_SOURCE_DIR}/toolchains/common.hpp)
endforeach()
