#include <cstdio>

#include <tests/fuzz/harness.hpp>

// Stands in for libFuzzer in ordinary builds: runs the target once on each file.
int main(int argc, char** argv) {
  exact4::fuzz::require(argc > 1, "there are files to replay");
  for (int k = 1; k < argc; ++k) {
    std::fprintf(stderr, "%s\n", argv[k]);
    exact4::fuzz::run(exact4::test::file_bytes(argv[k]));
  }
}
