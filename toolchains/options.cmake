# Flags that every target shares.
add_library(steelpost_options INTERFACE)
target_include_directories(steelpost_options INTERFACE ${PROJECT_SOURCE_DIR})
# Another project's compiler may know warnings that ours does not.
if(PROJECT_IS_TOP_LEVEL)
  target_compile_options(steelpost_options INTERFACE
    -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Werror
    # Designated initialisers leave out the fields that keep their defaults.
    -Wno-missing-field-initializers
    # g++ 12 warns wrongly inside std::string (its bug 105329).
    $<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
endif()
# The same bits on every processor: no fused or reordered arithmetic.
target_compile_options(steelpost_options INTERFACE -ffp-contract=off -fno-tree-vectorize -fno-math-errno)
target_compile_definitions(steelpost_options INTERFACE EIGEN_DONT_VECTORIZE)

find_program(STEELPOST_CCACHE ccache)
if(STEELPOST_CCACHE AND PROJECT_IS_TOP_LEVEL)
  # Relative paths let a second checkout use the first one's cache.
  set(settings CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} CCACHE_NOHASHDIR=1)
  # The controller's own targets are small, and lack these libraries.
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND NOT STEELPOST_TARGET MATCHES "armhf|cortex-m7")
    list(APPEND settings CCACHE_PREFIX=${PROJECT_SOURCE_DIR}/tools/precompiled CCACHE_DEPEND=1)
  endif()
  set(CMAKE_CXX_COMPILER_LAUNCHER env ${settings} ${STEELPOST_CCACHE})
endif()

# steelpost_library(NAME [PATTERN...]): the sources below this folder that match, or all of them, but for those that an
# earlier library has. So a new machine or format needs no line here.
function(steelpost_library name)
  set(patterns ${ARGN})
  if(NOT patterns)
    set(patterns *.cpp)
  endif()
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
  list(FILTER sources EXCLUDE REGEX "main\\.cpp$")
  list(REMOVE_ITEM sources ${steelpost_taken_sources})
  set(steelpost_taken_sources ${steelpost_taken_sources} ${sources} PARENT_SCOPE)
  add_library(steelpost_${name} STATIC ${sources})
  target_link_libraries(steelpost_${name} PUBLIC steelpost_options)
endfunction()
