cmake_minimum_required(VERSION 3.22)
project(exact4 VERSION 0.1.0 LANGUAGES CXX
  DESCRIPTION "Exact-arithmetic geometry in four dimensions")

option(EXACT4_BUILD_CLI "Build the exact4 program" ${PROJECT_IS_TOP_LEVEL})
option(EXACT4_BUILD_TESTS "Build the tests" OFF)
option(EXACT4_BUILD_BENCH "Build the benchmarks" OFF)
option(EXACT4_WARNINGS_AS_ERRORS "Refuse warnings in the library and the program" OFF)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  find_program(EXACT4_CCACHE ccache)
  if(EXACT4_CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
    set(CMAKE_CXX_COMPILER_LAUNCHER ${EXACT4_CCACHE})
  endif()
endif()
set(CMAKE_CXX_EXTENSIONS OFF)

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(GNUInstallDirs)
include(Exact4Layers)

find_package(Exact4GMP REQUIRED)
find_package(Exact4FLINT REQUIRED)
find_package(PNG REQUIRED)
find_package(TBB CONFIG REQUIRED)
find_package(hwy CONFIG REQUIRED)

# Each layer sees the headers of those before it, and no others.
exact4_add_layer(kernel)
exact4_add_layer(algebra)
exact4_add_layer(predicates)
exact4_add_layer(structures)
exact4_add_layer(applications)
exact4_add_layer(io)
exact4_add_library()

if(EXACT4_BUILD_CLI)
  add_subdirectory(cli)
endif()
if(EXACT4_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(examples)
  if(EXACT4_BUILD_CLI)
    string(TOUPPER "CMAKE_CXX_FLAGS_${CMAKE_BUILD_TYPE}" type_flags)
    add_test(NAME installed_package COMMAND ${PROJECT_SOURCE_DIR}/tests/install/run
      ${CMAKE_COMMAND} ${PROJECT_SOURCE_DIR} ${PROJECT_BINARY_DIR} -G ${CMAKE_GENERATOR}
      -DCMAKE_CXX_COMPILER=${CMAKE_CXX_COMPILER} "-DCMAKE_PREFIX_PATH=${CMAKE_PREFIX_PATH}"
      "-DCMAKE_CXX_FLAGS=${CMAKE_CXX_FLAGS} ${${type_flags}}")
  endif()
endif()
if(EXACT4_BUILD_BENCH)
  add_subdirectory(bench)
endif()

include(Exact4Install)
