#define CATCH_CONFIG_RUNNER
#include <tests/support/catch.hpp>

#include <cstdio>
#include <string_view>

#include <tests/support/environment.hpp>

int main(int argc, char** argv) {
  const std::string_view tag = argc > 1 ? argv[1] : "";
  if (tag == "[data]" && exact4::test::data_folder().empty()) {
    std::puts("skipped: EXACT4_DATA is not set");
    return 0;
  }
  if (tag == "[capped]" && exact4::test::is_sanitized()) {
    std::puts("skipped: a sanitizer cannot start under a memory cap");
    return 0;
  }
  if (tag == "[stand-in]" && exact4::test::driver_controls() == nullptr) {
    std::puts("skipped: a real GPU cannot be made to fail");
    return 0;
  }
  exact4::test::use_driver_stand_in();
  return Catch::Session().run(argc, argv);
}
