find_package(Catch2 CONFIG REQUIRED)

# The oracle and the generators. Only linear_program.cpp sees CGAL, whose headers are all it needs.
find_path(EXACT4_CGAL_INCLUDE_DIR CGAL/QP_functions.h REQUIRED)
find_library(EXACT4_MPFR_LIBRARY mpfr REQUIRED)
file(GLOB oracle_sources CONFIGURE_DEPENDS support/oracle/*.cpp)
add_library(exact4_oracle STATIC ${oracle_sources})
target_include_directories(exact4_oracle PUBLIC ${PROJECT_SOURCE_DIR})
target_include_directories(exact4_oracle SYSTEM PRIVATE ${EXACT4_CGAL_INCLUDE_DIR})
target_link_libraries(exact4_oracle PUBLIC exact4::exact4 Exact4GMP::gmp PRIVATE ${EXACT4_MPFR_LIBRARY})
target_compile_options(exact4_oracle PRIVATE -O2 -fno-fast-math)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(exact4_test_support STATIC ${support_sources})
target_include_directories(exact4_test_support PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(exact4_test_support PUBLIC exact4::exact4 Catch2::Catch2 ${EXACT4_DEPENDENCIES})
target_compile_definitions(exact4_test_support PRIVATE EXACT4_CASES="${CMAKE_CURRENT_SOURCE_DIR}/cases")
# The tests' own code gains little from optimisation, and compiles in a third of the time without.
target_compile_options(exact4_test_support PUBLIC -O0)

# One program for each folder. Cases tagged [data] read the public files under EXACT4_DATA; they
# are a test of their own, so that CTest shows them as skipped when the files are absent.
foreach(folder oracle kernel algebra predicates structures applications io cli)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(NOT sources)
    continue()
  endif()
  add_executable(test_${folder} ${sources})
  target_link_libraries(test_${folder} PRIVATE exact4_test_support exact4_oracle)
  add_test(NAME ${folder} COMMAND test_${folder} "~[data]")
endforeach()

foreach(folder io cli)
  if(TARGET test_${folder})
    add_test(NAME ${folder}_on_public_data COMMAND test_${folder} "[data]")
    set_tests_properties(${folder}_on_public_data PROPERTIES SKIP_REGULAR_EXPRESSION "EXACT4_DATA is not set")
  endif()
endforeach()

if(TARGET test_cli)
  add_dependencies(test_cli exact4_cli)
  target_compile_definitions(test_cli PRIVATE EXACT4_PROGRAM="$<TARGET_FILE:exact4_cli>")
endif()
