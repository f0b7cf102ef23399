# A project of its own, as a user would write it.
cmake_minimum_required(VERSION 3.22)
project(exact4_examples LANGUAGES CXX)

if(NOT TARGET exact4::exact4)
  find_package(exact4 REQUIRED)
endif()

add_executable(first_hit first_hit.cpp)
target_link_libraries(first_hit PRIVATE exact4::exact4)
