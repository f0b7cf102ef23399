# A user's project that has no C++.
cmake_minimum_required(VERSION 3.22)
project(c_only LANGUAGES C)

if(EXACT4_SOURCE)
  add_subdirectory(${EXACT4_SOURCE} exact4 EXCLUDE_FROM_ALL)
else()
  find_package(exact4 REQUIRED)
endif()

add_executable(count_hits ../../../examples/count_hits.c)
target_link_libraries(count_hits PRIVATE exact4::exact4)
