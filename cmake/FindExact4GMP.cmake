# GMP ships no CMake package. The prefix keeps this target apart from a user's own FindGMP.
find_path(EXACT4_GMPXX_INCLUDE_DIR gmpxx.h)
find_library(EXACT4_GMP_LIBRARY gmp)
find_library(EXACT4_GMPXX_LIBRARY gmpxx)

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(Exact4GMP
  REQUIRED_VARS EXACT4_GMP_LIBRARY EXACT4_GMPXX_LIBRARY EXACT4_GMPXX_INCLUDE_DIR)

if(Exact4GMP_FOUND AND NOT TARGET Exact4GMP::gmp)
  add_library(Exact4GMP::gmp INTERFACE IMPORTED)
  target_include_directories(Exact4GMP::gmp INTERFACE ${EXACT4_GMPXX_INCLUDE_DIR})
  target_link_libraries(Exact4GMP::gmp INTERFACE ${EXACT4_GMPXX_LIBRARY} ${EXACT4_GMP_LIBRARY})
endif()
