#include <tests/support/catch.hpp>

#include <tests/cli/program.hpp>

namespace exact4::test {
namespace {

TEST_CASE("searches take tables and meshes of R^3 and R^2 without a word") {
  const Shell shell;
  shell.write("roof.obj", "v 0 0 0\nv 3 0 0\nv 0 3 0\nv 3 3 3\nf 1 2 3\nf 2 4 3\n");
  shell.write("paths.txt", "1 1 2  1 1 -1\n5 5 0  6 5 0\n");
  shell.write("padded.txt", "1 1 2 0  1 1 -1 0\n5 5 0 0  6 5 0 0\n");
  for (const std::string queries : {"paths.txt", "padded.txt", "paths.txt --dimension 3"}) {
    CHECK(shell.output("exact4 query roof.obj --mode first " + queries) == "0 2/3\nnone\n");
    CHECK(shell.output("exact4 pairs roof.obj " + queries) == "0 0\n");
  }
  CHECK(shell.output("echo 0 0 0 2 0 0 0 2 0 0 0 2 | exact4 query - paths.txt --dimension 3") ==
        "0\n\n");
  shell.write("plane.txt", "0 0  2 0  0 2\n1 1  3 3  3 0\n2 0  3 0  2 -1\n");
  CHECK(shell.output("exact4 pairs plane.txt --dimension 2 --improper") == "0 1\n");
  CHECK(shell.output("exact4 orient plane.txt --dimension 2") == "1\n-1\n-1\n");
  CHECK(shell.output("echo 0 0 0 1 0 0 0 1 0 0 0 1 | exact4 orient - --dimension 3") == "1\n");
  CHECK_THAT(shell.refusal("exact4 orient roof.obj"),
             EXACT4_CONTAINS("R^3 orient needs tetrahedra"));
}

TEST_CASE("the mode nearest prints the least id at the least squared distance") {
  const Shell shell;
  shell.write("quads.obj",
              "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nv 2 0 1\nv 2 1 1\nf 1 2 3 4\nf 2 5 6 3\n");
  shell.write("points.txt", "1/2 1/2 1/3\n3 1/2 1\n");
  const std::string command = "exact4 query quads.obj points.txt --mode nearest";
  CHECK(shell.output(command + " --by-cell") == "0 1/9\n1 1\n");
  CHECK(shell.output(command + " --round").starts_with("0 0.1111111111111111\n"));
  CHECK(shell.run("exact4 query /dev/null points.txt --mode nearest").out == "none\nnone\n");
  CHECK_THAT(shell.refusal("exact4 query quads.obj quads.obj --mode nearest"),
             EXACT4_CONTAINS("needs points, but these are triangles"));
  CHECK_THAT(shell.refusal(command + " --objects-as flat"), EXACT4_CONTAINS("--objects-as"));
}

}  // namespace
}  // namespace exact4::test
