find_package(benchmark CONFIG REQUIRED)
set(CGAL_DO_NOT_WARN_ABOUT_CMAKE_BUILD_TYPE ON)
set(CGAL_DATA_DIR ${CMAKE_CURRENT_BINARY_DIR})  # No data set is read; this quiets a warning.
find_package(CGAL CONFIG REQUIRED)
find_package(Eigen3 CONFIG REQUIRED)

# The static PARI is up to 1.6 times faster: the shared one looks up its stack for each thread.
find_path(EXACT4_PARI_INCLUDE_DIR pari/pari.h REQUIRED)
find_library(EXACT4_PARI_LIBRARY NAMES libpari.a pari REQUIRED)
find_library(EXACT4_QHULL_LIBRARY NAMES qhullstatic_r qhull_r REQUIRED)

# CGAL, Boost, Qhull and PARI stay in here. The peer is fully optimised whatever the build type.
file(GLOB peer_sources CONFIGURE_DEPENDS peer/*.cpp)
add_library(exact4_peer STATIC ${peer_sources})
target_include_directories(exact4_peer PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(exact4_peer PUBLIC exact4_internals PRIVATE CGAL::CGAL Eigen3::Eigen)
target_include_directories(exact4_peer SYSTEM PRIVATE ${EXACT4_PARI_INCLUDE_DIR})
target_link_libraries(exact4_peer PRIVATE ${EXACT4_PARI_LIBRARY} ${EXACT4_QHULL_LIBRARY} Exact4GMP::gmp ${CMAKE_DL_LIBS})
target_compile_definitions(exact4_peer PRIVATE NDEBUG CGAL_EIGEN3_ENABLED)
target_compile_definitions(exact4_peer PRIVATE EXACT4_PEER_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}/peer"
  EXACT4_MODULE_FOLDER="${PROJECT_BINARY_DIR}/python")
target_compile_options(exact4_peer PRIVATE -O3)

# A file in rows/ registers its own rows.
file(GLOB sources CONFIGURE_DEPENDS *.cpp rows/*.cpp)
add_executable(exact4_bench ${sources})
exact4_set_source_flags(exact4_bench)
target_compile_definitions(exact4_bench PRIVATE EXACT4_CASES="${PROJECT_SOURCE_DIR}/tests/cases")
target_link_libraries(exact4_bench PRIVATE exact4_peer benchmark::benchmark)

set_source_files_properties(rows/commands.cpp PROPERTIES
  COMPILE_DEFINITIONS EXACT4_PROGRAM_FOLDER="${PROJECT_BINARY_DIR}")
add_dependencies(exact4_bench exact4_cli)

if(TARGET exact4_python)
  add_dependencies(exact4_bench exact4_python)
  set(script ${CMAKE_CURRENT_SOURCE_DIR}/python_batch.py)
  set_source_files_properties(rows/python.cpp PROPERTIES COMPILE_DEFINITIONS
    "EXACT4_RUN_PYTHON=\"PYTHONPATH='${PROJECT_BINARY_DIR}/python' '${Python_EXECUTABLE}' '${script}'\"")
endif()
