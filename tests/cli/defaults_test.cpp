#include <algorithm>
#include <fstream>
#include <string>

#include <tests/cli/program.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>

namespace exact4::test {
namespace {

// Each row is a line of bash, its output with ';' between lines or "refused", and the reason.
TEST_CASE("ordinary jobs get the right answer without any flag") {
  const std::string folder = cases_folder() + "/defaults";
  const Shell shell;
  shell.output("cp '" + folder + "'/* .");
  std::ifstream table(folder + "/expected.tsv");
  std::string command;
  std::string expected;
  std::string reason;
  std::getline(table, command);
  int rows = 0;
  for (; std::getline(table, command, '\t') && std::getline(table, expected, '\t') &&
         std::getline(table, reason);
       ++rows) {
    shell.write("row", command);
    const Outcome outcome = shell.run("bash row");
    std::string answer = outcome.out;
    if (answer.ends_with('\n')) answer.pop_back();
    std::ranges::replace(answer, '\n', ';');
    if (answer.empty() && (outcome.status == 2 || outcome.status == 3)) answer = "refused";
    CAPTURE(command, reason, outcome.err);
    CHECK(answer == expected);
  }
  CHECK(rows >= 34);
}

}  // namespace
}  // namespace exact4::test
