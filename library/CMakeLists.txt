# What another program may include, as <steelpost/...>. A header that is listed here can only ever grow.
set(headers
  library/kernel.hpp library/readers.hpp
  kernel/operation.hpp kernel/bar/bar.hpp kernel/bar/frame.hpp kernel/girder/diagonal.hpp
  kernel/math/invariant.hpp kernel/math/plane.hpp kernel/math/space.hpp kernel/math/trig.hpp kernel/math/units.hpp
  kernel/mesh/crossings.hpp kernel/mesh/unroll.hpp
  kernel/motion/axis.hpp kernel/motion/profile.hpp kernel/motion/profile_cursor.hpp
  kernel/part/edge.hpp kernel/part/end_cut.hpp kernel/part/hole.hpp kernel/part/kerf.hpp kernel/part/section.hpp
  drivers/severity.hpp drivers/workpiece.hpp drivers/shapes/assembly.hpp drivers/shapes/bent_mesh.hpp
  drivers/shapes/girder.hpp drivers/shapes/mesh.hpp drivers/shapes/part.hpp
  postproc/order/details.hpp postproc/order/item.hpp postproc/order/shop_list.hpp postproc/order/space.hpp)

# Copies, so that a program sees no other header, whether it builds steelpost or finds it installed.
set(include ${CMAKE_CURRENT_BINARY_DIR}/include)
foreach(header IN LISTS headers)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${header})
  file(READ ${PROJECT_SOURCE_DIR}/${header} text)
  string(REPLACE "#include \"" "#include \"steelpost/" text "${text}")
  string(REPLACE "library/" "" name ${header})
  file(CONFIGURE OUTPUT ${include}/steelpost/${name} CONTENT "@text@" @ONLY)
endforeach()

include(targets.cmake)
steelpost_offer(kernel ${include} steelpost_kernel)
if(TARGET steelpost_readers)
  target_sources(steelpost_readers PRIVATE readers.cpp)
  steelpost_offer(readers ${include} steelpost_readers)
endif()
if(NOT PROJECT_IS_TOP_LEVEL)
  return()
endif()

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
set(package ${CMAKE_INSTALL_LIBDIR}/cmake/steelpost)
configure_package_config_file(steelpost-config.cmake.in steelpost-config.cmake INSTALL_DESTINATION ${package}
                              PATH_VARS CMAKE_INSTALL_INCLUDEDIR CMAKE_INSTALL_LIBDIR)
write_basic_package_version_file(steelpost-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES targets.cmake ${CMAKE_CURRENT_BINARY_DIR}/steelpost-config.cmake
              ${CMAKE_CURRENT_BINARY_DIR}/steelpost-config-version.cmake DESTINATION ${package})
install(TARGETS steelpost_kernel steelpost_shapes steelpost_readers)
install(DIRECTORY ${include}/steelpost TYPE INCLUDE)
install(DIRECTORY example DESTINATION ${CMAKE_INSTALL_DATADIR}/steelpost/library)
