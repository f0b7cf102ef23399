#define CATCH_CONFIG_RUNNER
#include <tests/support/catch.hpp>

#include <cstdio>
#include <string_view>

#include <tests/support/environment.hpp>

int main(int argc, char** argv) {
  if (argc > 1 && std::string_view(argv[1]) == "[data]" && exact4::test::data_folder().empty()) {
    std::puts("skipped: EXACT4_DATA is not set");
    return 0;
  }
  return Catch::Session().run(argc, argv);
}
