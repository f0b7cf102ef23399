find_package(CLI11 2.1 CONFIG REQUIRED)
find_package(nlohmann_json 3.9 CONFIG REQUIRED)
find_package(Threads REQUIRED)

# Each file in commands/ registers one command.
file(GLOB sources CONFIGURE_DEPENDS *.cpp commands/*.cpp)
add_executable(exact4_cli ${sources})
exact4_set_source_flags(exact4_cli)
exact4_compile_as_one(exact4_cli)
# The work is the library's.
target_compile_options(exact4_cli PRIVATE $<$<CONFIG:Release>:-O1>)
set_target_properties(exact4_cli PROPERTIES
  OUTPUT_NAME exact4
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_include_directories(exact4_cli PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(exact4_cli PRIVATE
  exact4::static CLI11::CLI11 nlohmann_json::nlohmann_json Threads::Threads)

# Parsing flags takes no time, and optimising CLI11 takes a lot.
set_source_files_properties(command_line.cpp PROPERTIES
  COMPILE_OPTIONS -O0
  COMPILE_DEFINITIONS EXACT4_VERSION="${PROJECT_VERSION}")

if(EXACT4_INSTALL)
  install(TARGETS exact4_cli)
elseif(DEFINED SKBUILD_SCRIPTS_DIR)
  install(TARGETS exact4_cli RUNTIME DESTINATION ${SKBUILD_SCRIPTS_DIR} COMPONENT python)
endif()
