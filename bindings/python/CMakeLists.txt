execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
nanobind_add_module(exact4_python NB_SUPPRESS_WARNINGS NOMINSIZE ${sources})
exact4_set_source_flags(exact4_python)
target_link_libraries(exact4_python PRIVATE exact4::static Exact4GMP::gmp)
target_compile_definitions(exact4_python PRIVATE EXACT4_VERSION="${PROJECT_VERSION}")
if(NOT APPLE)
  target_link_options(exact4_python PRIVATE LINKER:--exclude-libs,ALL)
endif()

# The build tree's python/ is a whole package, for PYTHONPATH.
set(package ${PROJECT_BINARY_DIR}/python/exact4)
set_target_properties(exact4_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package})
file(MAKE_DIRECTORY ${package})
file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/exact4 exact4/*.py*)
foreach(module IN LISTS modules)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/exact4/${module} ${package}/${module} SYMBOLIC)
endforeach()

# The compiled half's types, for mypy and editors.
nanobind_add_stub(exact4_stubs MODULE exact4._core OUTPUT ${package}/_core.pyi
  PYTHON_PATH ${PROJECT_BINARY_DIR}/python DEPENDS exact4_python)
set_target_properties(exact4_stubs PROPERTIES EXCLUDE_FROM_ALL ON)

install(TARGETS exact4_python LIBRARY DESTINATION exact4 COMPONENT python EXCLUDE_FROM_ALL)
