find_package(Catch2 CONFIG REQUIRED)
find_package(Eigen3 CONFIG REQUIRED)

option(EXACT4_BUILD_FUZZERS "Link the fuzz targets with libFuzzer" OFF)
string(TOUPPER "CMAKE_CXX_FLAGS_${CMAKE_BUILD_TYPE}" type_flags)
set(flags "${CMAKE_CXX_FLAGS} ${${type_flags}}")
string(REGEX MATCH "sanitize=[a-z]+" sanitizer "${flags}")

# Stands in for CUDA's driver, unless the tests run with EXACT4_REAL_GPU set.
add_library(exact4_driver_stand_in SHARED device/stand_in/driver.cpp)
exact4_set_source_flags(exact4_driver_stand_in)
target_include_directories(exact4_driver_stand_in PRIVATE ${PROJECT_SOURCE_DIR} ${EXACT4_INCLUDE_ROOTS})
target_compile_options(exact4_driver_stand_in PRIVATE $<$<CONFIG:Release>:-O2>)
set(stand_in_folder ${CMAKE_CURRENT_BINARY_DIR}/driver_stand_in)
set_target_properties(exact4_driver_stand_in PROPERTIES
  OUTPUT_NAME cuda SOVERSION 1 LIBRARY_OUTPUT_DIRECTORY ${stand_in_folder})

# Under ASan only the library and the program are instrumented. The oracle would take most of the time,
# and its coverage would mislead the fuzzers.
if(flags MATCHES sanitize=address)
  add_compile_options(-fno-sanitize=all)
endif()

# The oracle and the generators. Only two files see CGAL, whose headers are all it needs.
find_path(EXACT4_CGAL_INCLUDE_DIR CGAL/QP_functions.h REQUIRED)
find_library(EXACT4_MPFR_LIBRARY mpfr REQUIRED)
file(GLOB oracle_sources CONFIGURE_DEPENDS support/oracle/*.cpp)
add_library(exact4_oracle STATIC ${oracle_sources})
target_include_directories(exact4_oracle PUBLIC ${PROJECT_SOURCE_DIR})
target_include_directories(exact4_oracle SYSTEM PRIVATE ${EXACT4_CGAL_INCLUDE_DIR})
target_link_libraries(exact4_oracle PUBLIC exact4_internals Exact4GMP::gmp PRIVATE Eigen3::Eigen ${EXACT4_MPFR_LIBRARY})
target_compile_options(exact4_oracle PRIVATE -O2 -fno-fast-math)
set_source_files_properties(support/oracle/linear_program.cpp PROPERTIES
  COMPILE_DEFINITIONS $<$<CONFIG:Debug>:CGAL_NDEBUG>)
set_source_files_properties(support/oracle/triangulations.cpp PROPERTIES
  COMPILE_DEFINITIONS "CGAL_EIGEN3_ENABLED;CGAL_USE_GMPXX;CGAL_NDEBUG" COMPILE_OPTIONS "-O1;-frounding-math")

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(exact4_test_support STATIC ${support_sources})
target_include_directories(exact4_test_support PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(exact4_test_support PUBLIC exact4_internals Catch2::Catch2 ${EXACT4_DEPENDENCIES})
target_compile_definitions(exact4_test_support PRIVATE EXACT4_CASES="${CMAKE_CURRENT_SOURCE_DIR}/cases"
  EXACT4_STAND_IN_FOLDER="${stand_in_folder}")
add_dependencies(exact4_test_support exact4_driver_stand_in)
set_source_files_properties(support/environment.cpp PROPERTIES
  COMPILE_DEFINITIONS EXACT4_SANITIZED=$<BOOL:${sanitizer}>)
# The tests' own code gains little from optimisation, and compiles in a third of the time without.
target_compile_options(exact4_test_support PRIVATE -O0)

# One program for each folder. Cases tagged [data] read the public files under EXACT4_DATA, and
# those tagged [capped] limit the memory, and those tagged [stand-in] control the driver's. They are tests of their own, which CTest can show as skipped.
set(folders ${EXACT4_LAYERS} bindings oracle filters threads)
if(EXACT4_BUILD_CLI)
  list(APPEND folders cli)
endif()
foreach(folder IN LISTS folders)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(test_${folder} ${sources})
  target_link_libraries(test_${folder} PRIVATE exact4_test_support exact4_oracle)
  target_compile_options(test_${folder} PRIVATE -O0)
  add_test(NAME ${folder} COMMAND test_${folder} "~[data]~[capped]~[stand-in]")
endforeach()

add_test(NAME device_failures COMMAND test_device "[stand-in]")
set_tests_properties(device_failures PROPERTIES SKIP_REGULAR_EXPRESSION skipped:)

# The same cases as callers with different flags would build them.
function(exact4_add_flags_test name)
  add_executable(test_${name} flags/invariance_test.cpp)
  target_link_libraries(test_${name} PRIVATE exact4_test_support exact4_oracle)
  target_compile_options(test_${name} PRIVATE ${ARGN})
  target_link_options(test_${name} PRIVATE ${ARGN})
  add_test(NAME ${name} COMMAND test_${name})
endfunction()

exact4_add_flags_test(float_modes -O0)
exact4_add_flags_test(fast_math -O2 -ffast-math -DEXACT4_EXPECT_FAST_MATH)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64")
  exact4_add_flags_test(fma -O2 -ffp-contract=fast -DEXACT4_EXPECT_FMA)
elseif(NOT CMAKE_CROSSCOMPILING)
  include(CheckCXXSourceRuns)
  check_cxx_source_runs("int main() { return !__builtin_cpu_supports(\"fma\"); }" EXACT4_CPU_HAS_FMA)
  if(EXACT4_CPU_HAS_FMA)
    exact4_add_flags_test(fma -O2 -mfma -ffp-contract=fast -DEXACT4_EXPECT_FMA)
  endif()
endif()

add_subdirectory(fuzz)
add_subdirectory(simd)
add_subdirectory(soak)
if(EXACT4_BUILD_CLI)
  add_subdirectory(docs)
endif()

add_executable(test_at_exit at_exit/static_destructor.cpp)
target_link_libraries(test_at_exit PRIVATE exact4::static)
add_test(NAME calls_at_exit COMMAND test_at_exit)
# glibc then spoils what is freed, so that a later use shows.
set_tests_properties(calls_at_exit PROPERTIES ENVIRONMENT "MALLOC_PERTURB_=165;GLIBC_TUNABLES=glibc.malloc.tcache_count=0")

# It replaces glibc's malloc, as a sanitizer does too.
include(CheckFunctionExists)
check_function_exists(__libc_malloc EXACT4_HAS_GLIBC)
if(EXACT4_HAS_GLIBC AND NOT sanitizer)
  add_executable(test_out_of_memory out_of_memory/failing_malloc.cpp)
  target_link_libraries(test_out_of_memory PRIVATE exact4_internals)
  target_compile_options(test_out_of_memory PRIVATE -O0)
  add_test(NAME out_of_memory COMMAND test_out_of_memory)
  set_tests_properties(out_of_memory PROPERTIES ENVIRONMENT "MALLOC_PERTURB_=165")
else()
  add_test(NAME out_of_memory COMMAND ${CMAKE_COMMAND} -E echo "skipped: it needs the plain malloc of glibc")
  set_tests_properties(out_of_memory PROPERTIES SKIP_REGULAR_EXPRESSION skipped:)
endif()

foreach(folder io cli)
  if(TARGET test_${folder})
    add_test(NAME ${folder}_on_public_data COMMAND test_${folder} "[data]")
    set_tests_properties(${folder}_on_public_data PROPERTIES SKIP_REGULAR_EXPRESSION "EXACT4_DATA is not set")
  endif()
endforeach()

if(TARGET test_cli)
  add_test(NAME cli_under_memory_caps COMMAND test_cli "[capped]")
  set_tests_properties(cli_under_memory_caps PROPERTIES SKIP_REGULAR_EXPRESSION skipped:)
  find_package(nlohmann_json 3.9 CONFIG REQUIRED)
  target_link_libraries(test_cli PRIVATE nlohmann_json::nlohmann_json)
  add_dependencies(test_cli exact4_cli plain_doubles)
  target_compile_definitions(test_cli PRIVATE EXACT4_PROGRAM="$<TARGET_FILE:exact4_cli>")
  set_source_files_properties(cli/check_test.cpp PROPERTIES
    COMPILE_DEFINITIONS EXACT4_PLAIN_DOUBLES="$<TARGET_FILE:plain_doubles>")
endif()

target_link_libraries(test_bindings PRIVATE Eigen3::Eigen ${EXACT4_MPFR_LIBRARY})
target_include_directories(test_bindings SYSTEM PRIVATE ${EXACT4_CGAL_INCLUDE_DIR} bindings/stand_in)
set_source_files_properties(bindings/cgal_test.cpp PROPERTIES
  COMPILE_DEFINITIONS CGAL_EIGEN3_ENABLED COMPILE_OPTIONS -frounding-math)
set_source_files_properties(cli/corefinement_test.cpp PROPERTIES COMPILE_OPTIONS -frounding-math)
if(TARGET test_cli)
  target_include_directories(test_cli SYSTEM PRIVATE ${EXACT4_CGAL_INCLUDE_DIR})
endif()
# Clang 19 and later refuse a faulty template of CGAL 5, which nothing instantiates.
if(CMAKE_CXX_COMPILER_ID MATCHES Clang)
  set_property(SOURCE bindings/cgal_test.cpp cli/corefinement_test.cpp APPEND PROPERTY
    COMPILE_OPTIONS -fdelayed-template-parsing -Wno-delayed-template-parsing-in-cxx20)
endif()

if(TARGET exact4_python)
  add_test(NAME python COMMAND ${Python_EXECUTABLE} -B -m pytest -q -p no:cacheprovider
    ${CMAKE_CURRENT_SOURCE_DIR}/python)
  set_tests_properties(python PROPERTIES ENVIRONMENT
    "PYTHONPATH=${PROJECT_BINARY_DIR}/python;EXACT4_STAND_IN=$<TARGET_FILE:exact4_driver_stand_in>")
endif()

if(EXACT4_BUILD_CLI AND EXACT4_INSTALL)
  add_test(NAME installed_package COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/install/run
    ${CMAKE_COMMAND} ${PROJECT_BINARY_DIR} -G ${CMAKE_GENERATOR}
    -DCMAKE_C_COMPILER=${CMAKE_C_COMPILER} -DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER}
    "-DCMAKE_PREFIX_PATH=${CMAKE_PREFIX_PATH}" -DCMAKE_C_FLAGS=${flags} -DCMAKE_CXX_FLAGS=${flags})
endif()
