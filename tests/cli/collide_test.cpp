#include <tests/support/catch.hpp>

#include <tests/cli/program.hpp>

namespace exact4::test {
namespace {

constexpr const char* bodies =
    "0 0 0 1 0 0 0 1 0 0 0 1  0 0 0\n"
    "2 0 0 3 0 0 2 1 0 2 0 1  -3 0 0\n"
    "0 9 0 1 9 0 0 10 0 0 9 1  0 -1 0\n";

/// Two tetrahedra with a face in common, which reach from x - 1 to x + 1.
std::string medit_at(int x) {
  const std::string middle = std::to_string(x);
  return "MeshVersionFormatted 2 Dimension 3 Vertices 5\n" + middle + " 0 0 0\n" + middle +
         " 1 0 0\n" + middle + " 0 1 0\n" + std::to_string(x - 1) + " 0 0 0\n" +
         std::to_string(x + 1) + " 0 0 0\nTetrahedra 2 1 2 3 4 0 1 2 3 5 0 End\n";
}

TEST_CASE("a table that names a velocity and no vertex is refused") {
  const Shell shell;
  shell.write("in.csv", "vx,vy,vz,mass\n1,0,0,2\n");
  CHECK_THAT(shell.refusal("exact4 collide in.csv"), EXACT4_CONTAINS("name only a velocity"));
}

TEST_CASE("collide answers in each mode, until any time") {
  const Shell shell;
  shell.write("b", bodies);
  CHECK(shell.output("exact4 collide b") == "0 1 1/3\n");
  CHECK(shell.output("exact4 collide - --until inf <b") == "0 1 1/3\n0 2 8\n");
  CHECK(shell.output("exact4 collide b --until 8 --mode count") == "2\n");
  CHECK(shell.output("exact4 collide b --until 1/3 --mode detect") == "1\n");
  CHECK(shell.output("exact4 collide b --until 0.3333333333333333 --mode first") == "none\n");
  CHECK(shell.output("exact4 collide b --mode first --round") == "0 1 0.3333333333333333\n");
  CHECK_THAT(shell.output("exact4 collide b --stats -"), EXACT4_CONTAINS(R"("engine": "bvh")"));
}

TEST_CASE("collide numbers on from mesh to mesh, and leaves out pairs within one") {
  const Shell shell;
  shell.write("a", medit_at(0));
  shell.write("b", medit_at(6));
  const std::string expected = "0 2 5/8\n0 3 3/4\n1 2 1/2\n1 3 5/8\n";
  CHECK(shell.output("exact4 collide a --velocity 0,0,0 b --velocity -8,0,0") == expected);
  CHECK(shell.output("exact4 collide --velocity 4,1,0 --velocity -4,1,0 a b") == expected);
  CHECK_THAT(shell.run("exact4 collide a --velocity 1,0,0").err, EXACT4_CONTAINS("one mesh"));
}

TEST_CASE("sweep writes a mesh for query and pairs") {
  const Shell shell;
  shell.write("a", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
  shell.write("b", "v 0 0 3\nv 1 0 3\nv 0 1 3\nf 1 2 3\n");
  shell.output("exact4 sweep a b a -o s.4do");
  CHECK(shell.output("echo .25 .25 1 0 .25 .25 1 1 | exact4 query s.4do - --queries-as ray "
                     "--mode hits") == "1/3 5/3\n");
  CHECK(shell.output("exact4 sweep a b a | exact4 pairs - --improper --mode count") == "0\n");
}

TEST_CASE("collide and sweep name what is wrong with their input") {
  const Shell shell;
  shell.write("b", bodies);
  shell.write("m", medit_at(0));
  shell.write("t", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
  shell.write("u", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 3 2\n");
  shell.write("short", "\n1 2 3 4\n");
  shell.write("rod", "0 0 0 1 1 1\n");
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"collide", "BODIES"},
      {"collide short", "short:2: this row has 4 fields, but a row needs 15"},
      {"collide b --until -1", "--until"},
      {"collide b --until nan", "--until"},
      {"collide m", "m: a mesh in the Medit format has no velocity"},
      {"collide m m --velocity 1,0,0", "one --velocity for each"},
      {"collide m --velocity 1,0", "three numbers"},
      {"sweep t", "two frames"},
      {"sweep - - <t", "standard input"},
      {"sweep t t u", "u: the frames do not match"},
      {"sweep m m", "m: a frame must consist of triangles"},
  };
  for (const auto& [arguments, cause] : cases) {
    CHECK_THAT(shell.refusal("exact4 " + arguments), EXACT4_CONTAINS(cause));
  }
}

}  // namespace
}  // namespace exact4::test
