include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/exact4)

install(TARGETS exact4 EXPORT exact4Targets)
install(EXPORT exact4Targets NAMESPACE exact4:: DESTINATION ${package_dir})

# Headers under detail/ stay behind: they include GMP and Highway, and may change at any time.
install(DIRECTORY include/exact4/ ${EXACT4_LAYERS}
  DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/exact4
  FILES_MATCHING PATTERN "*.hpp" PATTERN detail EXCLUDE)
install(FILES LICENSE TYPE DOC)

write_basic_package_version_file(${PROJECT_BINARY_DIR}/exact4ConfigVersion.cmake
  COMPATIBILITY AnyNewerVersion)
install(FILES
  cmake/exact4Config.cmake cmake/FindExact4GMP.cmake cmake/FindExact4FLINT.cmake
  ${PROJECT_BINARY_DIR}/exact4ConfigVersion.cmake
  DESTINATION ${package_dir})
