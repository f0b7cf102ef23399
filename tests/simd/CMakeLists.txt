add_executable(simd_targets targets.cpp)
target_include_directories(simd_targets PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_features(simd_targets PRIVATE cxx_std_20)
target_link_libraries(simd_targets PRIVATE hwy::hwy)
add_test(NAME simd_targets COMMAND simd_targets)

add_library(force_target MODULE force_target.cpp)
target_link_libraries(force_target PRIVATE hwy::hwy)
