# Defines Exact4Minizip::minizip: zlib's reader of zip archives, which has no CMake package.
find_path(EXACT4_MINIZIP_INCLUDE_DIR minizip/unzip.h)
find_library(EXACT4_MINIZIP_LIBRARY minizip)

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(Exact4Minizip
  REQUIRED_VARS EXACT4_MINIZIP_LIBRARY EXACT4_MINIZIP_INCLUDE_DIR)

if(Exact4Minizip_FOUND AND NOT TARGET Exact4Minizip::minizip)
  add_library(Exact4Minizip::minizip UNKNOWN IMPORTED)
  set_target_properties(Exact4Minizip::minizip PROPERTIES IMPORTED_LOCATION ${EXACT4_MINIZIP_LIBRARY}
    INTERFACE_INCLUDE_DIRECTORIES ${EXACT4_MINIZIP_INCLUDE_DIR})
endif()
