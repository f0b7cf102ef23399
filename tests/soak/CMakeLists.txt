add_executable(soak_pairs image.cpp main.cpp scene.cpp)
target_link_libraries(soak_pairs PRIVATE exact4_oracle)
target_compile_options(soak_pairs PRIVATE -O2 -fno-fast-math)
add_test(NAME soak COMMAND soak_pairs 400000)
