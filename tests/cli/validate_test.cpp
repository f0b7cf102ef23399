#include <tests/support/catch.hpp>

#include <nlohmann/json.hpp>

#include <tests/cli/program.hpp>
#include <tests/support/environment.hpp>

namespace exact4::test {
namespace {

TEST_CASE("validate ends with status 1, and names the simplices at fault") {
  const Shell shell;
  shell.output("exact4 generate tesseract -o whole.txt");
  CHECK_THAT(shell.output("exact4 validate whole.txt"),
             EXACT4_CONTAINS("valid: true\nkind: boundary\ndimension: 4\nsimplices: 48\n"));
  const std::string damaged =
      "(head -n -1 whole.txt; grep -vm 1 '#' whole.txt) | exact4 validate -";
  const Outcome text = shell.run(damaged + " --witnesses 1");
  CHECK((text.status == 1 && text.err.empty()));
  CHECK_THAT(text.out, EXACT4_CONTAINS("\nduplicate: 1 (0 47)\n"));
  CHECK_THAT(text.out, EXACT4_CONTAINS("\nopen: 4 (") && EXACT4_CONTAINS(", ...)\n"));
  const auto report = nlohmann::json::parse(shell.run(damaged + " --json").out);
  CHECK((report["valid"] == false && report["cavities"].is_null()));
  CHECK(report["duplicate"].dump() == R"({"count":1,"witnesses":[[0,47]]})");
  CHECK_THAT(shell.refusal("exact4 validate whole.txt --delaunay"),
             EXACT4_CONTAINS("whole.txt: a Delaunay mesh in R^4 has 5 corners"));
}

TEST_CASE("validate takes the points of a Delaunay mesh, and their weights, from a file") {
  const Shell shell;
  shell.output(
      "echo 0 0 0  2 0 0  0 2 0  0 0 2 > mesh.txt; printf '1 0 0\\n0 0 0\\n2 0 0\\n0 2 0\\n0 0 "
      "2\\n' "
      "> points.txt; sed '1s/$/ -1/; 2,$s/$/ 0/' points.txt > weighted.txt");
  const std::string command = "exact4 validate mesh.txt --dimension 3 --delaunay";
  shell.output(command);
  CHECK_THAT(shell.refusal("exact4 validate mesh.txt"), EXACT4_CONTAINS("--dimension"));
  CHECK_THAT(shell.run(command + " --points points.txt").out, EXACT4_CONTAINS("missing: 1 (0)"));
  CHECK_THAT(shell.output(command + " --points weighted.txt --weights"),
             EXACT4_CONTAINS("unused: 1 (0)"));
  CHECK_THAT(shell.refusal("head -n 4 points.txt | " + command + " --points -"),
             EXACT4_CONTAINS("vertex 3 is none of the points"));
  CHECK_THAT(shell.refusal(command + " --weights"), EXACT4_CONTAINS("--points"));
}

}  // namespace
}  // namespace exact4::test
