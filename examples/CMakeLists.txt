# A project of its own, as a user would write it.
cmake_minimum_required(VERSION 3.22)
project(exact4_examples LANGUAGES C CXX)

if(NOT TARGET exact4::exact4)
  find_package(exact4 REQUIRED)
endif()

add_executable(first_hit first_hit.cpp)
target_link_libraries(first_hit PRIVATE exact4::exact4)

add_executable(count_hits count_hits.c)
target_link_libraries(count_hits PRIVATE exact4::shared)

add_executable(plain_doubles plain_doubles.cpp)
target_compile_features(plain_doubles PRIVATE cxx_std_20)
