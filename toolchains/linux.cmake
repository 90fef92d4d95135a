# A Debian cross compiler for `triplet`, with the libraries that tools/sysroot has unpacked.
set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_CXX_COMPILER ${triplet}-g++)
set(CMAKE_LIBRARY_ARCHITECTURE ${triplet})

cmake_path(SET sysroot NORMALIZE ${CMAKE_CURRENT_LIST_DIR}/../build/${STEELPOST_TARGET}/sysroot)
set(libraries ${sysroot}/usr/lib/${triplet})
set(CMAKE_FIND_ROOT_PATH ${sysroot})
set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
foreach(kind LIBRARY INCLUDE PACKAGE)
  set(CMAKE_FIND_ROOT_PATH_MODE_${kind} ONLY)
endforeach()
set(ENV{PKG_CONFIG_LIBDIR} ${libraries}/pkgconfig:${sysroot}/usr/share/pkgconfig)
set(ENV{PKG_CONFIG_SYSROOT_DIR} ${sysroot})

# The note on a change of the ABI in GCC 7 is of no concern to one compiler.
set(CMAKE_CXX_FLAGS_INIT "-Wno-psabi -isystem ${sysroot}/usr/include")
# The older kind of run path also serves the libraries' own libraries, so the emulator needs no search path.
set(search ${libraries}:${libraries}/blas:${libraries}/lapack)
set(CMAKE_EXE_LINKER_FLAGS_INIT "-Wl,--disable-new-dtags,-rpath,${search},-rpath-link,${search}")
set(CMAKE_LIBRARY_PATH ${libraries}/blas ${libraries}/lapack)
