include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/exact4)

install(TARGETS exact4 exact4_static exact4_shared EXPORT exact4Targets)
install(EXPORT exact4Targets NAMESPACE exact4:: DESTINATION ${package_dir})

# Headers under detail/ stay behind: they include GMP and Highway, and may change at any time.
install(DIRECTORY include/exact4/ ${EXACT4_LAYERS}
  DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/exact4
  FILES_MATCHING PATTERN "*.hpp" PATTERN "*.h" PATTERN detail EXCLUDE)
install(FILES LICENSE TYPE DOC)

# Relative paths keep the installed tree movable.
file(RELATIVE_PATH pc_to_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
file(RELATIVE_PATH pc_include_dir ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
file(RELATIVE_PATH pc_library_dir ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_LIBDIR})
configure_file(cmake/exact4.pc.in exact4.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/exact4.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

write_basic_package_version_file(${PROJECT_BINARY_DIR}/exact4ConfigVersion.cmake
  COMPATIBILITY AnyNewerVersion)
install(FILES
  cmake/exact4Config.cmake cmake/FindExact4GMP.cmake cmake/FindExact4FLINT.cmake
  cmake/FindExact4Minizip.cmake
  ${PROJECT_BINARY_DIR}/exact4ConfigVersion.cmake
  DESTINATION ${package_dir})

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_PACKAGE_CONTACT "The exact4 maintainers")
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION libdevel)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "libgmp-dev, libmpfr-dev, libflint-dev, libtbb-dev, libhwy-dev, libpng-dev, zlib1g-dev, libminizip-dev, libpugixml-dev")
  include(CPack)
endif()
