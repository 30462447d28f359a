# Installs the program, its bash completion and its man page.
install(TARGETS lvdsim)
install(FILES packaging/completion.sh RENAME lvdsim
  DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions")

if(CMAKE_CROSSCOMPILING AND NOT CMAKE_CROSSCOMPILING_EMULATOR)
  message(STATUS "Building without the man page, which needs CMAKE_CROSSCOMPILING_EMULATOR")
  return()
endif()
add_custom_command(OUTPUT lvdsim.1 VERBATIM
  COMMAND bash "${CMAKE_CURRENT_LIST_DIR}/manual.sh" lvdsim.1 ${CMAKE_CROSSCOMPILING_EMULATOR}
    $<TARGET_FILE:lvdsim>
  DEPENDS lvdsim packaging/manual.sh packaging/manual.awk)
add_custom_target(lvdsim_manual ALL DEPENDS lvdsim.1)
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/lvdsim.1" DESTINATION "${CMAKE_INSTALL_MANDIR}/man1")
