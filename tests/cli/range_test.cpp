#include <tests/support/catch.hpp>

#include <nlohmann/json.hpp>

#include <tests/cli/program.hpp>

namespace exact4::test {
namespace {

bool has(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

TEST_CASE("range answers for each range or each point, on each engine", "[range]") {
  const Shell shell;
  shell.write("points.csv", "east,north\n0,0\n3/5,4/5\n0.6,0.8\n2,0\n");
  shell.write("ranges.txt",
              "# a circle, a disc and nothing\nx^2 + y^2 = 1\n\nx^2 + y^2 <= 4 and not x = 0  # "
              "open\nx < -1\n");
  const std::string engine = GENERATE(as<std::string>{}, "auto", "scan", "multilevel");
  const std::string command = "exact4 range points.csv ranges.txt --engine " + engine;
  CHECK(shell.output(command + " --stats stats.json") == "1\n1 2 3\n\n");
  CHECK(nlohmann::json::parse(shell.read("stats.json"))["engine"] ==
        (engine == "auto" ? "scan" : engine));
  CHECK(shell.output(command + " --decimals exact --mode count") == "2\n3\n0\n");
  const Outcome detected = shell.run(command + " --mode detect --storage 3");
  CHECK(detected.out == "1\n1\n0\n");
  CHECK(has(detected.err, "--storage has no effect on scan") == (engine == "scan"));
  CHECK(shell.output(command + " --enclose") == "\n0 1\n1\n1\n");
  CHECK(shell.output(command + " --enclose --mode count") == "0\n2\n1\n1\n");
  CHECK(shell.output("echo 'e > n' | exact4 range points.csv - --variables e,n") == "3\n");
}

TEST_CASE("range names the file and the line of a fault", "[range]") {
  const Shell shell;
  shell.write("points.txt", "1 2\n3 4\n");
  shell.write("ragged.txt", "1 2\n3 4 5\n");
  shell.write("good.txt", "x < 1\n");
  shell.write("cut.txt", "x < 1\n\nx + y\n");
  shell.write("wide.txt", "x < 1\nz < 1\n");
  shell.write("deep.txt", "x < 1\nx^100000 < 1\n");
  CHECK(has(shell.refusal("exact4 range points.txt cut.txt"), "cut.txt:3: column 6"));
  CHECK(has(shell.refusal("exact4 range points.txt wide.txt"),
            "wide.txt:2: the formula needs coordinate 3"));
  CHECK(has(shell.refusal("exact4 range points.txt deep.txt", 3), "deep.txt:2: "));
  CHECK(has(shell.refusal("exact4 range ragged.txt good.txt"), "ragged.txt:2: "));
  CHECK(
      has(shell.refusal("exact4 range points.txt good.txt --variables x"), "--variables names 1"));
  CHECK(has(shell.refusal("exact4 range - - < points.txt"), "standard input"));
}

TEST_CASE("--dimension answers in every mode", "[range]") {
  const Shell shell;
  shell.write("walls.txt", "1 -1 1 1\n2 0 3 0\n5 -1 5 1\n");
  shell.write("paths.txt", "0 0 4 0\n0 7 1 7\n");
  const std::string engine = GENERATE(as<std::string>{}, "auto", "scan", "bvh", "multilevel");
  const std::string rest = " walls.txt paths.txt --dimension 2 --engine " + engine;
  CHECK(shell.output("exact4 query" + rest) == "0 1\n\n");
  CHECK(shell.output("exact4 query --mode detect" + rest) == "1\n0\n");
  CHECK(shell.output("exact4 query --mode count --queries-as ray" + rest) == "3\n0\n");
  CHECK(shell.output("exact4 query --mode first" + rest) == "0 1/4\nnone\n");
  CHECK(shell.output("exact4 query --mode hits" + rest) == "1/4 1/2..3/4\n\n");
  CHECK(shell.output("exact4 pairs" + rest) == "0 0\n1 0\n");
  CHECK(shell.output("exact4 pairs --mode count --queries-as flat" + rest) == "3\n");
}

TEST_CASE("--dimension 4 makes the cuts that it is given", "[range]") {
  const Shell shell;
  shell.write("wall.txt", "0 0 0 0  4 0 0 0  0 4 0 0  0 0 4 0\n");
  shell.write("path.txt", "1 1 1 -1  1 1 1 1\n");
  const std::string command = "exact4 query wall.txt path.txt --dimension 4 --cut ";
  CHECK(shell.output(command + "x-y --stats stats.json") == "0\n");
  CHECK(nlohmann::json::parse(shell.read("stats.json"))["zero_set_queries"] == 1);
  CHECK(has(shell.refusal(command + "x+"), "--cut 'x+'"));
  CHECK(has(shell.refusal(command + "x-y --max-index-memory 0", 3), "--max-index-memory"));
}

TEST_CASE("--dimension hands a request for cuts to multilevel", "[range]") {
  const Shell shell;
  shell.write("wall.txt", "0 0 1 1\n");
  const Outcome outcome = shell.run("exact4 query wall.txt wall.txt --dimension 2 --degree 2");
  CHECK(outcome.out == "0\n");
  CHECK(has(outcome.err, "so multilevel ran"));
}

TEST_CASE("--dimension refuses what it cannot read", "[range]") {
  const Shell shell;
  shell.write("walls.txt", "1 -1 1 1\n");
  CHECK(has(shell.refusal("exact4 query walls.txt walls.txt --dimension 5"),
            "25 numbers (5 points of R^5)"));
  CHECK(has(shell.refusal("exact4 query walls.txt walls.txt --dimension 7"), "from 2 to 6"));
  CHECK(
      has(shell.refusal("exact4 query walls.txt walls.txt --dimension 5 --by-cell"), "--by-cell"));
  CHECK(has(shell.refusal("exact4 pairs walls.txt --dimension 5"), "two files"));
}

}  // namespace
}  // namespace exact4::test
