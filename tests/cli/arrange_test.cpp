#include <tests/support/catch.hpp>

#include <tests/cli/program.hpp>
#include <tests/support/environment.hpp>

namespace exact4::test {
namespace {

std::string case_path(const std::string& name) {
  return "'" + cases_folder() + "/arrangements/" + name + ".txt'";
}

TEST_CASE("arrange prints the f-vector and the volumes, or the intersections", "[arrange]") {
  const Shell shell;
  const std::string arrange = "exact4 arrange " + case_path("simplices_crossing");
  const std::string counts = "tetrahedra: 10\nf_vector: 14 30 30 15 4\n";
  CHECK(shell.output(arrange) == counts + "cell_volumes: 1/24 26 26\n");
  CHECK(shell.output(arrange + " --no-volumes --engine scan") == counts);
  CHECK(shell.output(arrange + " --json -o one --threads 1 | tr -d ' \n'") ==
        R"({"tetrahedra":10,"f_vector":[14,30,30,15,4],"cell_volumes":["1/24","26","26"]})");
  shell.output(arrange + " -o two --threads 2; cmp one two");
  CHECK(shell.output("exact4 arrange --intersections triples " +
                     case_path("three_share_triangle")) == "0 1 2\n");
  CHECK(shell.output("exact4 arrange --intersections quadruples " + case_path("simplex")) ==
        "0 1 2 3\n0 1 2 4\n0 1 3 4\n0 2 3 4\n1 2 3 4\n");
}

TEST_CASE("arrange names its limit, and harms no file", "[arrange]") {
  const Shell shell;
  shell.write("kept", "old");
  shell.output("exact4 generate large --count 300 -o in.txt");
  CHECK_THAT(shell.refusal("exact4 arrange in.txt --max-memory 8 -o kept", 3),
             EXACT4_CONTAINS("memory limit of 8 MiB; --max-memory raises it"));
  CHECK(shell.read("kept") == "old");
  CHECK_THAT(shell.refusal("exact4 arrange in.txt -o in.txt"), EXACT4_CONTAINS("overwrite"));
  CHECK_THAT(shell.refusal("exact4 arrange in.txt -o no/folder"), EXACT4_CONTAINS("no/folder"));
  CHECK_THAT(shell.refusal("seq 20 | xargs | exact4 arrange -"), EXACT4_CONTAINS("--skeleton 3"));
}

TEST_CASE("the public 600-cell is its own arrangement", "[arrange][data]") {
  const std::string path = data_folder() + "/meshes/miratope-rs/Hexacosichoron.off";
  CHECK(Shell().output("exact4 arrange --no-volumes '" + path + "'") ==
        "tetrahedra: 600\nf_vector: 120 720 1200 600 2\n");
}

}  // namespace
}  // namespace exact4::test
