# Bundles the operator's page, and makes a library of its bytes.
find_program(STEELPOST_NPM npm NO_CMAKE_FIND_ROOT_PATH)
find_program(STEELPOST_ESBUILD esbuild NO_CMAKE_FIND_ROOT_PATH)
if(NOT STEELPOST_NPM OR NOT STEELPOST_ESBUILD)
  message(FATAL_ERROR "The station's page needs npm and esbuild. Run ./dev build, or install the packages of those names.")
endif()

set(from ${CMAKE_CURRENT_SOURCE_DIR})
set(into ${CMAKE_CURRENT_BINARY_DIR})
set(manifest ${from}/package.json ${from}/package-lock.json ${from}/.npmrc)
# Only the three packages that go into the page; the linters and the browser test have theirs in the source folder.
add_custom_command(OUTPUT ${into}/node_modules/.package-lock.json
  COMMAND ${CMAKE_COMMAND} -E copy ${manifest} ${into}
  COMMAND ${STEELPOST_NPM} ci --omit=dev --prefer-offline --loglevel=error
  DEPENDS ${manifest} COMMENT "Fetching Preact, three.js and the font" VERBATIM)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*)
set(embedder ${PROJECT_SOURCE_DIR}/app/station/views/page.S)
# The compiler is called by hand, since a compiler cache does not see what an assembler includes.
add_custom_command(OUTPUT page.o
  COMMAND ${CMAKE_COMMAND} -E env NODE_PATH=${into}/node_modules ${STEELPOST_ESBUILD} ${from}/src/page.tsx --bundle --minify
          --target=es2022 --external:/page.woff2 --log-level=warning --outfile=page.js
  COMMAND ${CMAKE_CXX_COMPILER} -c ${embedder} -o page.o
          -Wa,-I${from}/src -Wa,-I${into}/node_modules/@fontsource-variable/inter/files
  DEPENDS ${sources} ${embedder} ${from}/tsconfig.json ${into}/node_modules/.package-lock.json
  BYPRODUCTS page.js page.css COMMENT "Bundling the page" VERBATIM)

add_library(steelpost_page STATIC page.o)
set_target_properties(steelpost_page PROPERTIES LINKER_LANGUAGE CXX)
