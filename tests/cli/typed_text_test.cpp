#include <string>

#include <tests/cli/program.hpp>
#include <tests/support/catch.hpp>

namespace exact4::test {
namespace {

TEST_CASE("a decimal in a range has its face value, unless it spells a coordinate") {
  const Shell shell;
  const auto count = [&](const std::string& points, const std::string& formula) {
    shell.write("points", points);
    return shell.output("echo '" + formula + "' | exact4 range points - --mode count");
  };
  CHECK(count("3 1\n", "0.1*x = 0.3*y") == "1\n");
  CHECK(count("0.1\n", "x = 0.1") == "1\n");
  CHECK(count("1/10\n", "x = 0.1") == "1\n");
  CHECK(count("-0.1\n", "x = -0.1 and x + 0.1 = 0") == "1\n");
  CHECK(count("0.1\n0.2\n0.3\n", "0.1 <= x <= 0.3") == "3\n");
  CHECK(count("0\n", "x < 1e-400") == "1\n");
}

TEST_CASE("range follows the columns' names, and --variables") {
  const Shell shell;
  shell.write("towns", "town,north,east\nOld Town,1,5\nNew Town,5,1\n");
  CHECK(shell.output("echo 'east > 2' | exact4 range towns - --variables east,north") == "0\n");
  CHECK(shell.output("echo 'east > 2 and x = 1' | exact4 range towns -") == "0\n");
  shell.write("from0", "x0,x1\n1,5\n5,1\n");
  CHECK(shell.output("echo 'x1 > 2' | exact4 range from0 -") == "0\n");
  CHECK_THAT(shell.refusal("echo 'x1 > x2' | exact4 range from0 -"), EXACT4_CONTAINS("no column"));
}

TEST_CASE("decimals in the flags of collide and cad have their face value") {
  const Shell shell;
  const std::string resting = "0 0 0 -1 0 0 0 1 0 0 0 1  0 0 0\n";
  shell.write("whole", resting + "3 0 0 4 0 0 4 1 0 4 0 1  -10 0 0\n");
  CHECK(shell.output("exact4 collide whole --until 0.3") == "0 1 3/10\n");
  shell.write("tenth", resting + "0.1 0 0 4 0 0 4 1 0 4 0 1  -1 0 0\n");
  CHECK(shell.output("exact4 collide tenth --until 0.1 --round") == "0 1 0.1\n");

  shell.write("a", "0 0 0 0  -1 0 0 0  0 1 0 0  0 0 1 0\n");
  shell.write("b", "3/10 0 0 0  4 0 0 0  4 1 0 0  4 0 1 0\n");
  shell.write("c", "0.1 0 0 0  4 0 0 0  4 1 0 0  4 0 1 0\n");
  CHECK(shell.output("exact4 collide a b --velocity 0.3,0,0 --velocity 0,0,0") == "0 1 1\n");
  CHECK(shell.output("exact4 collide a c --velocity 0.1,0,0 --velocity 0,0,0") == "0 1 1\n");
  CHECK(shell.output("exact4 cad 'x^2 + y^2 - 1' --locate 0.6,0.8 --no-samples") == "7\t1\t0\n");
}

TEST_CASE("decimals in the flags of slice and convert may spell a coordinate") {
  const Shell shell;
  CHECK(shell.output("echo 3 0 0 0 | exact4 convert - --scale 0.1") == "3/10 0 0 0\n");
  CHECK(shell.output("echo 0.1 0 0 0 | exact4 convert - --translate -0.1,0.2,0,0") ==
        "0 1/5 0 0\n");
  // A pentatope with a cell at t = h, and the rest on either side.
  for (const std::string h : {"0.1", "1/10"}) {
    for (const std::string apex : {"-1", "1"}) {
      std::string rows = "# t a b c\n";
      for (const char* corner : {" 0 0 0 ", " 1 0 0 ", " 0 1 0 ", " 0 0 1 "}) {
        rows.append(h).append(corner);
      }
      shell.write("p", rows.append(apex).append(" 0 0 0\n"));
      CHECK(shell.output("exact4 slice p --variables a,b,c,t --at t=0.1") ==
            shell.output("exact4 slice p --variables a,b,c,t --at t=" +
                         std::string(h == "0.1" ? "0x1.999999999999ap-4" : "1/10")));
    }
  }
}

TEST_CASE("--round never prints 0 for a result that is not") {
  const Shell shell;
  shell.write("p", "1e-300 0 0 0\n");
  for (const std::string command : {"echo 0 0 0 0 1e300 0 0 0 | exact4 query p - --mode hits",
                                    "exact4 cad 'x - 1e-400' --find 0"}) {
    const Outcome outcome = shell.run(command + " --round");
    CHECK(outcome.out == shell.output(command));
    CHECK_THAT(outcome.err, EXACT4_CONTAINS("beyond the range of doubles"));
  }
}

TEST_CASE("arguments reach a command as they are typed") {
  const Shell shell;
  const std::string bodies = "0 0 0 1 0 0 0 1 0 0 0 1  0 0 0\n0 0 0 1 0 0 0 1 0 0 0 1  0 0 0\n";
  for (const std::string name : {"[a]", "[a,b]", "[]", "++", "info", "\"a\"", "{}", "%%", "\1a"}) {
    CAPTURE(name);
    shell.write(name, bodies);
    CHECK(shell.output("exact4 collide '" + name + "'") == "0 1 0\n");
  }
  shell.write("-p", "0 0 0 0\n");
  CHECK(shell.output("exact4 pairs ./-p -- -p") == "0 0\n");
  CHECK(shell.output("exact4 roots x --output='[r]' && cat '[r]'") == "0 0 1\n");
  CHECK(shell.output("exact4 roots x -o -r && cat ./-r") == "0 0 1\n");
  CHECK_THAT(shell.refusal("exact4 cad '[x,y]'"), EXACT4_CONTAINS("'[x,y]'"));
  CHECK_THAT(shell.refusal("exact4 roots --output= x x"), EXACT4_CONTAINS("the name is empty"));
  CHECK_THAT(shell.refusal("exact4 info a b"), EXACT4_CONTAINS(": b\n"));
}

}  // namespace
}  // namespace exact4::test
