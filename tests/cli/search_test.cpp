#include <tests/support/catch.hpp>

#include <filesystem>
#include <set>
#include <sstream>

#include <tests/cli/program.hpp>
#include <tests/support/environment.hpp>

namespace exact4::test {
namespace {

/// What the other modes must print, given the lines of `report`.
struct Derived {
  std::string detect;
  std::string count;
  std::string pairs;

  explicit Derived(const std::string& report) {
    std::set<std::pair<int, int>> sorted;
    std::istringstream lines(report);
    int query = 0;
    for (std::string line; std::getline(lines, line); ++query) {
      const std::size_t before = sorted.size();
      std::istringstream ids(line);
      for (int id = 0; ids >> id;) sorted.emplace(id, query);
      detect += line.empty() ? "0\n" : "1\n";
      count += std::to_string(sorted.size() - before) + '\n';
    }
    for (const auto& [i, j] : sorted) pairs += std::to_string(i) + ' ' + std::to_string(j) + '\n';
  }
};

TEST_CASE("every stored case is answered on each engine") {
  const std::string engine = GENERATE(as<std::string>{}, "auto", "scan", "bvh");
  const std::string kind = GENERATE(as<std::string>{}, "segment-tetrahedron", "triangle-triangle",
                                    "tetrahedron-segment");
  const std::string family = GENERATE(as<std::string>{}, "grid", "rational", "rounded", "extreme");
  const std::string stem = cases_folder() + "/queries/" + kind + "." + family;
  const std::string input =
      "'" + stem + ".objects.txt' '" + stem + ".queries.txt' --engine " + engine;
  CAPTURE(input);
  const Shell shell;
  const std::string report = file_bytes(stem + ".report");
  const Derived derived(report);
  CHECK(shell.output("exact4 query " + input) == report);
  CHECK(shell.output("exact4 query --mode detect " + input) == derived.detect);
  CHECK(shell.output("exact4 query --mode count " + input) == derived.count);
  CHECK(shell.output("exact4 pairs " + input) == derived.pairs);
  if (kind == "segment-tetrahedron") {
    CHECK(shell.output("exact4 query --mode first " + input) == file_bytes(stem + ".first"));
  }
}

TEST_CASE("the output is the same for every engine and number of threads") {
  const Shell shell;
  shell.output(
      "exact4 generate large --count 300 -o o && exact4 generate segments --count 1500 -o q");
  for (const std::string command : {"query o q", "query o q --mode count", "query o q --mode first",
                                    "query o q --mode hits --queries-as ray", "pairs o"}) {
    const std::string expected = shell.output("exact4 " + command + " --engine scan --threads 1");
    CHECK(expected.size() > 2000);
    for (const char* flags : {" --engine scan --threads 3", " --engine bvh --threads 1",
                              " --engine bvh --threads 2", ""}) {
      CAPTURE(command, flags);
      CHECK((shell.output("exact4 " + command + flags) == expected));
    }
  }
}

TEST_CASE("slices of the queries join without a gap") {
  std::string points;
  std::string expected;
  for (int x = 0; x < 2000; ++x) {
    points += std::to_string(x) + " 0 0 0\n";
    expected += std::to_string(x) + '\n';
  }
  const Shell shell;
  shell.write("points", points);
  CHECK(shell.output("exact4 query points points") == expected);
}

TEST_CASE("paths and flats are read and printed as documented") {
  const Shell shell;
  shell.write("o", "1 0 0 0 2 0 0 0\n2 0 0 0 4 0 0 0\n5 1 0 0 5 2 0 0\n7 -1 0 0 7 1 0 0\n");
  shell.write("q", "0 0 0 0 3 0 0 0\n0 0 1 0 3 0 1 0\n");
  const std::string query = "exact4 query o - <q ";
  CHECK(shell.output(query) == "0 1\n\n");
  CHECK(shell.output(query + "--mode first") == "0 1/3\nnone\n");
  CHECK(shell.output(query + "--mode first --round") == "0 0.3333333333333333\nnone\n");
  CHECK(shell.output(query + "--mode hits") == "1/3..1\n\n");
  CHECK(shell.output(query + "--mode hits --queries-as ray") == "1/3..4/3 7/3\n\n");
  CHECK(shell.output(query + "--mode hits --queries-as ray --objects-as flat") == "0..inf\n\n");
  CHECK(shell.output(query + "--queries-as flat") == "0 1 3\n\n");
  CHECK(shell.output("exact4 pairs o q --queries-as flat --objects-as flat --mode count") == "4\n");
  CHECK(shell.output("exact4 pairs o") == "0 1\n");
  CHECK(shell.output("exact4 pairs o --improper --mode detect") == "0\n");
  CHECK(shell.output("exact4 pairs o --improper --by-cell").empty());
}

TEST_CASE("--decimals decides what 0.1 is") {
  const Shell shell;
  shell.write("o", "1/10 0 0 0\n");
  CHECK(shell.output("echo 0.1 0 0 0 | exact4 query o - --mode detect") == "0\n");
  CHECK(shell.output("echo 0.1 0 0 0 | exact4 query o - --mode detect --decimals exact") == "1\n");
}

TEST_CASE("either file may be empty") {
  const Shell shell;
  shell.write("none", "");
  shell.write("one", "0 0 0 0 1 0 0 0\n");
  CHECK(shell.run("exact4 query none one --mode first").out == "none\n");
  CHECK(shell.run("exact4 query one none --mode hits --queries-as ray; echo $?").out == "0\n");
  CHECK(shell.run("exact4 pairs none --mode count").out == "0\n");
}

TEST_CASE("each file can have its own header flag") {
  const Shell shell;
  shell.write("o", "0,1,2,3\n5,5,5,5\n");
  shell.write("q", "5,5,5,5\n");
  CHECK_THAT(shell.refusal("exact4 query o q"), EXACT4_CONTAINS("--no-header"));
  CHECK(shell.output("exact4 query o q --no-header") == "1\n");
  CHECK(shell.output("exact4 query o q --header --no-queries-header") == "0\n");
}

TEST_CASE("--by-cell answers for a file's own cells") {
  const Shell shell;
  // Two squares side by side, of two triangles each.
  shell.write("squares",
              "4OFF\n6 2 0\n0 0 0 0\n1 0 0 0\n2 0 0 0\n0 1 0 0\n1 1 0 0\n2 1 0 0\n"
              "4 0 1 4 3\n4 1 2 5 4\n");
  shell.write("q", "3 1/2 0 0 -1 1/2 0 0\n");
  CHECK(shell.output("exact4 query squares q") == "0 1 2 3\n");
  CHECK(shell.output("exact4 query squares q --by-cell") == "0 1\n");
  CHECK(shell.output("exact4 query squares q --by-cell --mode count") == "2\n");
  CHECK(shell.output("exact4 query squares q --by-cell --mode first") == "1 1/4\n");
  CHECK(shell.output("exact4 query q squares --by-cell --mode count") == "1\n1\n");
  CHECK(shell.output("exact4 pairs squares --by-cell") == "0 1\n");
  CHECK(shell.output("exact4 pairs squares q --by-cell") == "0 0\n1 0\n");
}

TEST_CASE("a loose edge is met, but neither a notch nor an unused vertex") {
  const Shell shell;
  shell.write("m.obj", "v 0 0 0\nv 2 1 0\nv 4 0 0\nv 2 4 0\nv 2 4 9\nv 7 7 7\nl 4 5\nf 1 2 3 4\n");
  shell.write("q", "2 2 0 0\n2 1/2 0 0\n2 4 5 0\n7 7 7 0\n");
  CHECK(shell.run("exact4 query m.obj q --by-cell").out == "0\n\n1\n\n");
  CHECK(shell.run("exact4 pairs m.obj --improper --mode count").out == "0\n");
}

TEST_CASE("a 4DO cell may list scattered tetrahedra") {
  const Shell shell;
  shell.write("m.4do",
              "4DO 1\nv 0 0 0 0\nv 1 0 0 0\nv 2 0 0 0\nt 0 0 0 0\nt 1 1 1 1\nt 2 2 2 2\nc 2 0\n");
  shell.write("q", "0 0 0 0\n1 0 0 0\n2 0 0 0\n");
  CHECK(shell.output("exact4 query m.4do q") == "0\n1\n2\n");
  CHECK(shell.output("exact4 query m.4do q --by-cell") == "0\n1\n0\n");
  CHECK(shell.output("exact4 query q m.4do --by-cell") == "0 2\n1\n");
}

TEST_CASE("public polytopes are searched by cell", "[data]") {
  const Shell shell;
  std::filesystem::create_symlink(std::filesystem::absolute(data_folder()) / "meshes/miratope-rs",
                                  shell.path("m"));
  // Each cube of the tesseract touches all the others but its opposite.
  CHECK(shell.output("exact4 pairs m/Tesseract.off --by-cell --mode count") == "24\n");
  CHECK(shell.output("exact4 query m/Tesseract.off m/Tesseract.off --by-cell --mode count") ==
        "7\n7\n7\n7\n7\n7\n7\n7\n");
  CHECK(shell.output("exact4 pairs m/Hexacosichoron.off --improper --mode detect") == "0\n");
  CHECK(shell.output("exact4 pairs m/Grand_hexacosichoron.off --improper --mode detect") == "1\n");

  const std::string star = "echo 0 0 0 0 | exact4 query m/Stellated_hecatonicosachoron.off -";
  CHECK_THAT(shell.refusal(star), EXACT4_CONTAINS("--signed-cells"));
  CHECK(shell.output(star + " --signed-cells --mode detect") == "0\n");
}

}  // namespace
}  // namespace exact4::test
