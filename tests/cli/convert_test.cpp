#include <tests/support/catch.hpp>

#include <tests/cli/program.hpp>

namespace exact4 {
namespace {

TEST_CASE("convert answers in the dimension of its input, and does not warn") {
  const test::Shell shell;
  shell.write("triangle.txt", "0 0 0 1 0 0 0 1 1\n");
  CHECK(shell.output("exact4 convert triangle.txt --translate 1,0,0") == "1 0 0 2 0 0 1 1 1\n");
  CHECK(shell.output("exact4 convert triangle.txt --translate 0,0,0,1") ==
        "0 0 0 1 1 0 0 1 0 1 1 1\n");
  CHECK(shell.output("echo 1 2 3 4 | exact4 convert - --dimension 2 --translate 1,1") ==
        "# x0 y0 x1 y1\n2 3 4 5\n");
  CHECK(shell.output("echo 1 2 3 0 | exact4 convert -") == "1 2 3 0\n");
  CHECK_THAT(shell.refusal("echo 1 2 3 0 | exact4 convert - --translate 1,1,1"),
             EXACT4_CONTAINS("four numbers"));
}

TEST_CASE("the boundary of a mesh faces outward, whichever simplices are reversed") {
  const test::Shell shell;
  shell.write("pair.txt", "# x y z\n0 0 0 1 0 0 0 1 0 0 0 1\n0 0 0 1 0 0 0 1 0 0 0 -2\n");
  CHECK_THAT(shell.output("exact4 convert pair.txt --boundary -o a.stl && exact4 info a.stl"),
             EXACT4_CONTAINS("winding_volume: 1/2"));
  CHECK(shell.output(
            "echo 0 0 0 1 1 0 | exact4 convert - --dimension 2 --boundary | grep -c '^0 0 1 0$'") ==
        "1\n");
}

TEST_CASE("bare rows beside a file of the plane are not taken for 4D in silence") {
  const test::Shell shell;
  shell.write("plane.csv", "x0,y0,x1,y1\n0,0,2,2\n");
  CHECK_THAT(shell.refusal("echo 0 2 2 0 | exact4 query plane.csv -"),
             EXACT4_CONTAINS("--dimension"));
  CHECK(shell.output("echo 1 1 0 0 | exact4 query plane.csv -") == "0\n");
}

}  // namespace
}  // namespace exact4
