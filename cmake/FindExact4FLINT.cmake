# FLINT 2.9 ships no CMake package, and MPFR, which its headers include, ships none either.
find_path(EXACT4_FLINT_INCLUDE_DIR flint/fmpz_poly.h)
find_path(EXACT4_MPFR_INCLUDE_DIR mpfr.h)
find_library(EXACT4_FLINT_LIBRARY flint)
find_library(EXACT4_MPFR_LIBRARY mpfr)

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(Exact4FLINT REQUIRED_VARS
  EXACT4_FLINT_LIBRARY EXACT4_FLINT_INCLUDE_DIR EXACT4_MPFR_LIBRARY EXACT4_MPFR_INCLUDE_DIR)

if(Exact4FLINT_FOUND AND NOT TARGET Exact4FLINT::flint)
  add_library(Exact4FLINT::flint INTERFACE IMPORTED)
  target_include_directories(Exact4FLINT::flint
    INTERFACE ${EXACT4_FLINT_INCLUDE_DIR} ${EXACT4_MPFR_INCLUDE_DIR})
  target_link_libraries(Exact4FLINT::flint INTERFACE ${EXACT4_FLINT_LIBRARY} ${EXACT4_MPFR_LIBRARY})
endif()
