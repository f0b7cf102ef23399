if(NOT Python_Interpreter_FOUND)
  find_package(Python 3.10 REQUIRED COMPONENTS Interpreter)
endif()
set(script ${CMAKE_CURRENT_SOURCE_DIR}/manual.py)

file(GLOB pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/*.md ${PROJECT_SOURCE_DIR}/docs/*.md)
add_custom_command(OUTPUT fragments.cpp COMMAND ${Python_EXECUTABLE} ${script} extract fragments.cpp
  DEPENDS ${script} ${pages} VERBATIM)
add_executable(manual_fragments ${CMAKE_CURRENT_BINARY_DIR}/fragments.cpp)
target_link_libraries(manual_fragments PRIVATE exact4::static Eigen3::Eigen)
target_compile_options(manual_fragments PRIVATE -O0)
# Lint reads the list of compile commands before this source is generated.
set_target_properties(manual_fragments PROPERTIES EXPORT_COMPILE_COMMANDS OFF)

set(check ${script} check $<TARGET_FILE:exact4_cli> $<TARGET_FILE:manual_fragments>)
if(TARGET exact4_python)
  list(APPEND check --python-module)
endif()
add_test(NAME manual COMMAND ${Python_EXECUTABLE} ${check})
set_tests_properties(manual PROPERTIES ENVIRONMENT PYTHONPATH=${PROJECT_BINARY_DIR}/python)
