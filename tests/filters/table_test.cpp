#include <filesystem>
#include <fstream>
#include <sstream>

#include <tests/support/cad_cases.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/scratch.hpp>

namespace exact4::test {
namespace {

/// In a file, with each run of white space taken as one blank.
int occurrences(const std::string& wanted, const std::filesystem::path& path) {
  std::istringstream words(file_bytes(path));
  std::string text;
  for (std::string word; words >> word;) text += word + ' ';
  int count = 0;
  for (auto at = text.find(wanted); at != std::string::npos; at = text.find(wanted, at + 1))
    ++count;
  return count;
}

TEST_CASE("each row of bounds.tsv names one place in the sources and one test") {
  const auto root = std::filesystem::path(cases_folder()).parent_path().parent_path();
  std::ifstream table(root / "tests/filters/bounds.tsv");
  std::string line;
  REQUIRE(std::getline(table, line));
  while (std::getline(table, line)) {
    INFO(line);
    const std::vector<std::string> fields = split(line, '\t');
    REQUIRE(fields.size() == 7);
    CHECK(occurrences(fields[2], root / fields[1]) == 1);
    CHECK(std::filesystem::is_regular_file(root / fields[4]));
    CHECK(occurrences('"' + fields[6] + '"', root / fields[5]) == 1);
  }
}

}  // namespace
}  // namespace exact4::test
