#include <tests/cli/program.hpp>
#include <tests/support/catch.hpp>

namespace exact4::test {
namespace {

/// What check says of these lines, which must be wrong unless it says otherwise.
std::string verdict(const Shell& shell, const std::string& arguments, const std::string& answers) {
  shell.write("a", answers);
  const Outcome outcome = shell.run("exact4 check " + arguments + " a");
  CHECK(outcome.err.empty());
  CHECK(outcome.status == (outcome.out.ends_with("right.\n") ? 0 : 1));
  return outcome.out;
}

TEST_CASE("check takes any right Delaunay mesh, and names what is wrong with another") {
  const Shell shell;
  shell.write("p", "0 0\n2 0\n0 2\n2 2\n4 1\n");
  const auto of = [&](const std::string& answers) {
    return verdict(shell, "--kind delaunay p", answers);
  };
  CHECK(of("0 1 3\n0 3 2\n1 4 3\n") == "The answer is right.\n");
  CHECK(of("3\r\n2,1,0\r\n[1, 2, 3]\r\n1 3 4\r\n\r\n") == "The answer is right.\n");
  CHECK_THAT(of("0 1 2\n1 4 2\n2 4 3\n"), EXACT4_CONTAINS("inside its sphere"));
  CHECK_THAT(of("0 1 3\n0 3 2\n"), EXACT4_CONTAINS("a:3: no simplex has point 4"));
  CHECK_THAT(of("0 3 2\n1 4 3\n"), EXACT4_CONTAINS("not filled"));
  CHECK_THAT(of("4\n0 1 3\n0 3 2\n1 4 3\n3 0 1\n"),
             EXACT4_CONTAINS("a:5: repeats the simplex 0 1 3"));
  CHECK_THAT(of("0 1 3\n0 3 2\n1 4 3\n0 1 1\n"), EXACT4_CONTAINS("a:4: is flat"));
  CHECK(of("0 1 5\n0 1\n") ==
        "a:1: names point 5, but ids count from 0 to 4\na:2: has 2 ids, and not 3\n");
  CHECK(of("") == "a:1: there is no simplex\n");
}

TEST_CASE("check takes a hull's facets or any cut of them") {
  const Shell shell;
  shell.write("p", "0 0 0\n2 0 0\n0 2 0\n2 2 0\n1 1 3\n1 1 0\n1 1 1\n");
  const auto with_base = [&](const std::string& base) {
    return verdict(shell, "--kind hull p", "0 1 4\n1 3 4\n3 2 4\n2 0 4\n" + base);
  };
  for (const char* base : {"0 1 2 3\n", "0 1 2\n1 2 3\n", "0 1 5\n1 3 5\n3 2 5\n2 0 5\n"})
    CHECK(with_base(base) == "The answer is right.\n");
  CHECK(with_base("") == "a:5: nothing covers the facet with the vertices 0 1 2 3\n");
  CHECK(with_base("0 1 2\n") == "a:6: there is a hole in the facet with the vertices 0 1 2 3\n");
  CHECK(with_base("0 1 2\n0 1 3\n") == "a:6: is folded onto the simplex 0 1 2\n");
  CHECK(with_base("0 5 3\n") == "a:5: is flat\n");
  CHECK_THAT(with_base("0 1 6\n"), EXACT4_CONTAINS("opposite sides"));
  CHECK_THAT(with_base("0 1 2 3\n0 1 2\n"), EXACT4_CONTAINS("neither a simplex nor"));
  CHECK_THAT(shell.refusal("head -4 p | exact4 check --kind hull - a"), EXACT4_CONTAINS("flat"));
}

TEST_CASE("check shows the sphere of a wrong sign") {
  const Shell shell;
  shell.write("q", "0 0 2 0 0 2 2 2\n");
  CHECK(verdict(shell, "--kind in-sphere --dimension 2 q", "0\n") == "All 1 answers are right.\n");
  CHECK(verdict(shell, "--kind in-sphere --dimension 2 q", "1\n") ==
        "a:1: says 1, but the sign is 0\n  the sphere has the centre (1, 1) and the squared radius "
        "2\n"
        "  the point's squared distance from there is 2\n  the simplex's orientation is 1\n");
}

TEST_CASE(
    "check holds a point locator, an inside test and a collision test to their own contracts") {
  const Shell shell;
  shell.write("t", "0 0 0 1 0 0 0 1 0\n1 1 0 1 0 0 0 1 0\n");
  shell.write("p", "0.5 0.5 0\n0 0 0\n0 0 1\n");
  CHECK(verdict(shell, "t p --mode any", "1\n0\n-1\n") == "All 3 answers are right.\n");
  CHECK_THAT(verdict(shell, "t p --mode any", "none\n1\nnone\n"),
             EXACT4_CONTAINS("share the point (1/2, 1/2, 0)\na:2: reports object 1, which"));

  shell.output("bash -c 'echo {0,1},{0,1},{-1,0.5}' | xargs -n1 | exact4 hull - -o box.obj");
  CHECK(verdict(shell, "--kind inside box.obj p", "inside\nboundary\noutside\n") ==
        "All 3 answers are right.\n");
  CHECK(verdict(shell, "--kind inside --mode any box.obj p", "True\nFalse\nFalse\n") ==
        "All 3 answers are right.\n");
  CHECK_THAT(verdict(shell, "--kind inside --mode detect box.obj p", "1\n0\n0\n"),
             EXACT4_CONTAINS("a:2: says 0, but the point is on the boundary"));

  shell.write("m",
              "0 0 1  0 0 0  1 0 0  0 1 0   0 0 -1  0 0 0  1 0 0  0 1 0\n0 0 2  0 0 0  1 0 0  0 1 "
              "0   0 0 1  0 0 0  1 0 0  0 1 0\n");
  CHECK(verdict(shell, "--kind vertex-face --conservative m", "0.4\n0.9\n") ==
        "All 2 answers are right.\n");
  CHECK_THAT(verdict(shell, "--kind vertex-face --conservative m", "0.6\ninf\n"),
             EXACT4_CONTAINS("a:1: the time is too late"));
  CHECK_THAT(verdict(shell, "--kind vertex-face --conservative m", "-1\ninf\n"),
             EXACT4_CONTAINS("a:1: the time is negative"));
  CHECK_THAT(shell.refusal("exact4 check t p a --conservative"),
             EXACT4_CONTAINS("only a collision test"));
}

TEST_CASE("check drives a program that writes a file, in any dimension") {
  const Shell shell;
  const std::string run =
      "exact4 check --rounds 2 --dimension " + std::string(GENERATE("2", "3", "4")) + " --run ";
  CHECK(shell.output(
            run + "'echo noise; exact4 delaunay {queries} --ids -o {answers}' --kind delaunay") ==
        "No fault in 12 runs.\n");
  const Outcome silent =
      shell.run(run + "'true {queries} {answers}' --kind hull --shrink-seconds 0");
  CHECK(silent.status == 1);
  CHECK_THAT(silent.out, EXACT4_CONTAINS("wrote no file"));
}

}  // namespace
}  // namespace exact4::test
