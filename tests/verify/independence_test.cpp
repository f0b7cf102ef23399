#include <filesystem>
#include <regex>

#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/scratch.hpp>

namespace exact4::test {
namespace {

// The build hides the other layers from it, but not the kernel's vectors and filters.
TEST_CASE("the checker includes no geometry of the library", "[certificate]") {
  const std::regex include("#include [<\"](.*)[>\"]");
  const std::regex allowed(
      "[a-z_]+|gmpxx.h|exact4/verify/detail/[a-z]+.hpp|"
      "exact4/kernel/(point|progress|shapes|numbers/detail/gmp|detail/"
      "(parallel|parallel_sort|batch)).hpp");
  for (const auto& file :
       std::filesystem::directory_iterator(cases_folder() + "/../../verify/detail")) {
    const std::string text = file_bytes(file.path());
    for (std::sregex_iterator line(text.begin(), text.end(), include), end; line != end; ++line) {
      CAPTURE(file.path(), line->str());
      CHECK(std::regex_match(line->str(1), allowed));
    }
  }
}

}  // namespace
}  // namespace exact4::test
