option(EXACT4_BUILD_FUZZERS "Link the fuzz targets with libFuzzer" OFF)

add_library(exact4_fuzz_support OBJECT harness.cpp ../support/scratch.cpp)
target_include_directories(exact4_fuzz_support PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(exact4_fuzz_support PUBLIC exact4::static ${EXACT4_DEPENDENCIES})
# Coverage of the targets' own code and of the oracle would only mislead the search.
target_compile_options(exact4_fuzz_support PUBLIC -O0 $<$<BOOL:${EXACT4_BUILD_FUZZERS}>:-fno-sanitize=all>)
if(EXACT4_BUILD_FUZZERS)
  target_compile_options(exact4_oracle PRIVATE -fno-sanitize=all)
  target_link_options(exact4_fuzz_support PUBLIC -fsanitize=fuzzer)
else()
  target_sources(exact4_fuzz_support PRIVATE replay.cpp)
endif()

# With libFuzzer or without, a target that is given files runs each once.
add_custom_target(fuzzers)
foreach(name tables meshes_4d meshes_3d formulas certificates engines)
  add_executable(fuzz_${name} ${name}.cpp)
  target_link_libraries(fuzz_${name} PRIVATE exact4_fuzz_support)
  add_dependencies(fuzzers fuzz_${name})
  file(GLOB seeds CONFIGURE_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/seeds/${name}/*)
  add_test(NAME fuzz_${name} COMMAND fuzz_${name} ${seeds})
endforeach()
target_link_libraries(fuzz_engines PRIVATE exact4_oracle)
