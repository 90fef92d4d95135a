include(GNUInstallDirs)
set(commands steelpost steelpost-rig)

install(TARGETS ${commands} steelpost-controller)
install(DIRECTORY ../examples ../plants ../docs DESTINATION ${CMAKE_INSTALL_DATADIR}/steelpost)
install(FILES ../README.md ../kernel/job/job.fbs DESTINATION ${CMAKE_INSTALL_DATADIR}/steelpost)
install(FILES steelpost.sysusers RENAME steelpost.conf DESTINATION lib/sysusers.d)
# The prefix may be given as late as `cmake --install`.
install(CODE "
  set(bindir \"\${CMAKE_INSTALL_PREFIX}/${CMAKE_INSTALL_BINDIR}\")
  configure_file(\"${CMAKE_CURRENT_SOURCE_DIR}/steelpost.service.in\" \"${CMAKE_CURRENT_BINARY_DIR}/steelpost.service\" @ONLY)")
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/steelpost.service DESTINATION lib/systemd/system)

foreach(command IN LISTS commands)
  install(FILES completion.bash RENAME ${command} DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
  if(NOT CMAKE_CROSSCOMPILING)
    set(page ${CMAKE_CURRENT_BINARY_DIR}/${command}.1.gz)
    install(CODE "execute_process(COMMAND \"${CMAKE_CURRENT_SOURCE_DIR}/man-page\" \"$<TARGET_FILE:${command}>\"
                                  COMMAND gzip -9n OUTPUT_FILE \"${page}\" COMMAND_ERROR_IS_FATAL ANY)")
    install(FILES ${page} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  endif()
endforeach()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The steelpost project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "postprocessor and controller for machines that make building steel")
set(CPACK_PACKAGE_DESCRIPTION
    "It turns orders for reinforcement and structural steel into machine jobs,\nsimulates them, and runs them from an operator's station.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# What a program on steelpost::readers links.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libabsl-dev, libpugixml-dev, libre2-dev, libpolyclipping-dev")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_SOURCE_DIR}/postinst ${CMAKE_CURRENT_SOURCE_DIR}/prerm)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
include(CPack)
