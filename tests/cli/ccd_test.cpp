#include <cmath>
#include <filesystem>
#include <sstream>

#include <tests/cli/program.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>

namespace exact4::test {
namespace {

/// A triangle at rest, and a small upright one with its lowest corner at this height.
std::string frame(int height) {
  const std::string low = std::to_string(height);
  const std::string high = std::to_string(height + 3);
  return "ply\nformat ascii 1.0\nelement vertex 6\nproperty double x\nproperty double y\n"
         "property double z\nelement face 2\nproperty list uchar int vertex_indices\nend_header\n"
         "0 0 0\n4 0 0\n0 4 0\n1 1 " +
         low + "\n1 1 " + high + "\n-2 1 " + high + "\n3 2 1 0\n3 5 3 4\n";
}

const std::string resting_face = " 0 0 0  1 0 0  0 1 0 ";

/// The vertex falls from 1/3 to -2/3.
const std::string benchmark_query =
    "0,1,0,1,1,3,1\n0,1,0,1,0,1,1\n1,1,0,1,0,1,1\n0,1,1,1,0,1,1\n"
    "0,1,0,1,200000000000000000000002,-300000000000000000000003,1\n"
    "0,1,0,1,0,1,1\n1,1,0,1,0,1,1\n0,1,1,1,0,1,1\n";

TEST_CASE("ccd gives the expected times of the degenerate cases") {
  const std::string kind = GENERATE("vertex-face", "edge-edge");
  const std::string stem = cases_folder() + "/collision/degenerate." + kind;
  CHECK(Shell().output("exact4 ccd --" + kind + " '" + stem + ".txt'") ==
        file_bytes(stem + ".expected"));
}

TEST_CASE("ccd reads queries as tables or as the benchmark's CSV, and rounds times down") {
  const Shell shell;
  shell.write("a.txt", "0 0 1" + resting_face + "0 0 -9" + resting_face + "\n0 0 1/3" +
                           resting_face + "0 0 1/7" + resting_face);
  CHECK(shell.output("exact4 ccd --vertex-face - < a.txt") == "0.09999999999999999\nnone\n");
  shell.write("b.csv", benchmark_query + benchmark_query);
  CHECK(shell.output("exact4 ccd --vertex-face b.csv --stats s.json") ==
        "0.3333333333333333\n0.3333333333333333\n");
  CHECK_THAT(shell.read("s.json"), EXACT4_CONTAINS("\"pair_tests\": 2,"));
}

TEST_CASE("ccd takes a thickness, and tells where each contact is") {
  const Shell shell;
  shell.write("a.txt", "1/4 1/2 1" + resting_face + "1/4 1/2 -1" + resting_face);
  CHECK(shell.output("exact4 ccd --vertex-face a.txt --min-distance 1/2 --points") ==
        "0.25 0.25 0.5 0.25 1 0.25 0.25 0.5\n");
  shell.write("0.ply", frame(2));
  shell.write("1.ply", frame(0));
  CHECK(shell.output("exact4 ccd 0.ply 1.ply --mode first --min-distance 0.5") == "0.75\n");
  CHECK(shell.output("exact4 ccd 0.ply 1.ply --points") == "vf 3 0 1 2 1 1 1 0 1 0.5 0.25 0.25\n");
  CHECK_THAT(shell.refusal("exact4 ccd 0.ply 1.ply --min-distance=-1"),
             EXACT4_CONTAINS("negative"));
  CHECK_THAT(shell.refusal("exact4 ccd 0.ply 1.ply --points --mode count"),
             EXACT4_CONTAINS("--points"));
}

TEST_CASE("ccd prints a safe step, with the pair that limits it") {
  const Shell shell;
  shell.write("high.ply", frame(2));
  shell.write("low.ply", frame(-2));
  CHECK(shell.output("exact4 ccd high.ply high.ply --mode step") == "1\n");
  const std::string line =
      shell.output("exact4 ccd high.ply low.ply --mode step --min-distance 1 --fraction 0.5");
  CHECK(line.starts_with("0.12499"));
  CHECK(line.ends_with(" vf 3 0 1 2\n"));
  CHECK(shell.output("exact4 ccd high.ply low.ply --mode step --min-distance 2") ==
        "0 vf 3 0 1 2 stuck\n");
  CHECK_THAT(shell.refusal("exact4 ccd low.ply high.ply --mode step"),
             EXACT4_CONTAINS("low.ply: the start intersects"));
  CHECK_THAT(shell.refusal("exact4 ccd high.ply low.ply --mode step --fraction 2"),
             EXACT4_CONTAINS("--fraction"));
}

TEST_CASE("ccd names the line of a bad query") {
  const Shell shell;
  const auto refusal = [&](const std::string& text) {
    shell.write("q.csv", text);
    return shell.refusal("exact4 ccd --edge-edge q.csv");
  };
  CHECK_THAT(refusal("# title\n" + benchmark_query + "0,1,0,1,0,1,1\n"),
             EXACT4_CONTAINS("q.csv:10: the query that starts here has 1 of its 8 rows"));
  const std::string seven_rows = benchmark_query.substr(benchmark_query.find('\n') + 1);
  CHECK_THAT(refusal(seven_rows + "0,1,5,0,0,1,1\n"),
             EXACT4_CONTAINS("q.csv:8: the denominator of y is zero"));
  CHECK_THAT(refusal(seven_rows + "0.5,1,0,1,0,1,1\n"), EXACT4_CONTAINS("must hold integers"));
  CHECK_THAT(refusal("1 1 1" + resting_face), EXACT4_CONTAINS("q.csv:1: this row has 12 fields"));
}

TEST_CASE("ccd answers for two frames in each mode") {
  const Shell shell;
  shell.write("a.ply", frame(1));
  shell.write("b.ply", frame(-3));
  const std::string report = "ee 0 2 3 5 0.5\nee 0 2 4 5 1\nvf 3 0 1 2 0.25\nvf 4 0 1 2 1\n";
  CHECK(shell.output("exact4 ccd a.ply b.ply") == report);
  CHECK(shell.output("exact4 ccd a.ply - --threads 1 --stats s.json < b.ply") == report);
  CHECK_THAT(shell.read("s.json"), EXACT4_CONTAINS("\"engine\": \"bvh\""));
  CHECK(shell.output("for m in detect count first; do exact4 ccd a.ply b.ply --mode $m; done") ==
        "1\n4\n0.25\n");
  CHECK(shell.output(
            "for m in detect count first report; do exact4 ccd a.ply a.ply --mode $m; done") ==
        "0\n0\nnone\n");
}

TEST_CASE("ccd finds triangles that cross from the start, unless told not to") {
  const Shell shell;
  shell.write("a.ply", frame(-2));
  const std::string modes =
      "for m in detect count first report; do exact4 ccd a.ply a.ply --mode $m";
  CHECK(shell.output(modes + "; done") == "1\n2\n0\nef 0 2 3 4 5 0\nef 3 4 0 1 2 0\n");
  CHECK(shell.output(modes + " --ignore-piercing; done") == "0\n0\nnone\n");
  CHECK_THAT(shell.refusal("exact4 ccd --edge-edge q --ignore-piercing"),
             EXACT4_CONTAINS("is for two frames"));
}

TEST_CASE("ccd reports rods and particles") {
  const Shell shell;
  const std::string rest = "v 0 0 0\nv 4 0 0\nv 9 9 0\nv 0 4 0\nv 1 5 0\nv 0 6 0\n";
  const std::string elements = "f 1 2 2\nf 4 5 6\nf 9 10 10\n";
  shell.write("a.obj", rest + "v 1 0 1\nv 9 9 3\nv 3 -1 1\nv 3 1 1\n" + elements);
  shell.write("b.obj", rest + "v 1 0 -1\nv 9 9 -1\nv 3 -1 -3\nv 3 1 -3\n" + elements);
  CHECK(shell.output("exact4 ccd a.obj b.obj") == "ee 0 1 8 9 0.25\nve 6 0 1 0.5\nvv 2 7 0.75\n");
}

TEST_CASE("sweep refuses an edge that turns, unless it has a tolerance") {
  const Shell shell;
  shell.write("a.obj", "v -1 0 0\nv 1 0 0\nv 0 0 1\nf 1 2 3\n");
  shell.write("b.obj", "v 0 -1 0\nv 0 1 0\nv 0 0 1\nf 1 2 3\n");
  const std::string command = "exact4 sweep a.obj b.obj";
  CHECK_THAT(shell.refusal(command), EXACT4_CONTAINS("the edge 0 1 turns"));
  CHECK_THAT(shell.refusal(command + " --tolerance 0"), EXACT4_CONTAINS("--tolerance E"));
  CHECK_THAT(shell.refusal(command + " --tolerance -1"), EXACT4_CONTAINS("cannot be -1"));
  CHECK_THAT(shell.refusal(command + " --tolerance 1e-12", 3), EXACT4_CONTAINS("2^22"));
  const std::string count = " | exact4 query - p --queries-as flat --mode count";
  shell.write("p", "0 0 0 0  1 0 0 0  0 1 0 0  0 0 1 0  0 0 0 1\n");
  CHECK(shell.output(command + " --tolerance inf" + count) == "3\n");
  CHECK(shell.output(command + " --tolerance 0.1" + count) == "24\n");
}

TEST_CASE("ccd refuses frames that do not match, and mixed forms") {
  const Shell shell;
  std::string other = frame(1);
  shell.write("a.ply", other);
  shell.write("b.ply", other.replace(other.find("3 5 3 4"), 7, "3 5 3 0"));
  CHECK_THAT(shell.refusal("exact4 ccd a.ply b.ply"),
             EXACT4_CONTAINS("b.ply: the frames do not match"));
  for (const std::string flags :
       {"", "a.ply", "a.ply a.ply --edge-edge q", "--edge-edge q --vertex-face q"}) {
    CHECK_THAT(shell.refusal("exact4 ccd " + flags), EXACT4_CONTAINS("ccd takes one of"));
  }
  CHECK_THAT(shell.refusal("exact4 ccd --edge-edge q --mode count"),
             EXACT4_CONTAINS("--mode is for two frames"));
  CHECK_THAT(shell.refusal("exact4 ccd - - < a.ply"), EXACT4_CONTAINS("standard input"));
}

TEST_CASE("ccd agrees with the truth of the collision benchmark", "[data]") {
  const Shell shell;
  int queries = 0;
  for (const auto& entry :
       std::filesystem::recursive_directory_iterator(data_folder() + "/ccd-queries")) {
    if (entry.path().extension() != ".csv") continue;
    const std::string path = entry.path().string();
    const std::string kind = entry.path().parent_path().filename().string();
    std::istringstream times(shell.output(("exact4 ccd --" + kind).append(" '" + path + "'")));
    std::istringstream rows(file_bytes(path));
    std::string time;
    int line = 0;
    for (std::string row; rows >> row;) {
      if (++line % 8 != 0) continue;
      CAPTURE(path, line);
      REQUIRE(times >> time);
      REQUIRE((time != "none") == row.ends_with(",1"));
      ++queries;
    }
  }
  CHECK(queries > 5000);
}

TEST_CASE("ccd finds exactly the published contacts of each scene", "[data]") {
  const std::string folder =
      data_folder() + "/ccd-scenes/" + GENERATE("armadillo-rollers", "cloth-ball", "cloth-funnel");
  const std::string command = "exact4 ccd --ignore-piercing '" + folder + "'/frame[01].ply";
  const Shell shell;
  std::istringstream ours(shell.output(command));
  std::istringstream theirs(file_bytes(folder + "/contacts.txt"));
  double least = 1;
  std::string line;
  for (std::string expected; std::getline(theirs, expected);) {
    std::getline(ours, line);
    const std::size_t split = expected.rfind(' ') + 1;
    if (!line.starts_with(expected.substr(0, split))) FAIL(line << " in place of " << expected);
    // The file's times below 2^-8 may be low by 2^-60.
    const double time = std::stod(line.substr(split));
    const double excess = time - std::stod(expected.substr(split));
    if (excess < 0 || excess > (time < 0x1p-8 ? 0x1p-60 : 0))
      FAIL(line << " in place of " << expected);
    least = std::min(least, time);
  }
  CHECK(!std::getline(ours, line));
  CHECK(std::stod(shell.output(command + " --mode first")) == least);
}

}  // namespace
}  // namespace exact4::test
