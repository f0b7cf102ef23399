#include <tests/support/catch.hpp>

#include <tests/cli/program.hpp>
#include <tests/support/environment.hpp>

namespace exact4::test {
namespace {

TEST_CASE("stored cases are answered with every degree, and with given cuts", "[partition]") {
  const std::string family = GENERATE(as<std::string>{}, "grid", "rational", "rounded", "extreme");
  const std::string stem = cases_folder() + "/queries/segment-tetrahedron." + family;
  const std::string query = "exact4 query '" + stem + ".objects.txt' '" + stem + ".queries.txt' ";
  const Shell shell;
  for (const char* flags : {"--engine partition", "--degree 2", "--degree 3", "--degree 4",
                            "--cut 'x*y-z*w' --cut '-x+1'"}) {
    CAPTURE(family, flags);
    CHECK(shell.output(query + flags) == file_bytes(stem + ".report"));
  }
  CHECK(shell.output(query + "--mode first --cut 'w^2*(x-y)'") == file_bytes(stem + ".first"));
}

TEST_CASE("--stats counts segments in a zero set, and bad cuts are refused", "[partition]") {
  const Shell shell;
  shell.output("exact4 generate large --count 300 -o o && echo 0 0 0 0 1 1 1 1 > q");
  CHECK(shell.output("exact4 query o q --cut 'x*y-z*w' --stats s") ==
        shell.output("exact4 query o q"));
  CHECK_THAT(shell.output("cat s"),
             EXACT4_CONTAINS(R"("zero_set_queries": 1)") && EXACT4_CONTAINS("partition"));
  CHECK_THAT(shell.refusal("exact4 query o q --degree 5"), EXACT4_CONTAINS("from 1 to 4"));
  CHECK_THAT(shell.refusal("exact4 query o q --cut 'x-x'"),
             EXACT4_CONTAINS("--cut 'x-x'") && EXACT4_CONTAINS("constant"));
  CHECK_THAT(shell.refusal("exact4 pairs o q --cut 'x+'"), EXACT4_CONTAINS("column"));
  CHECK_THAT(shell.refusal("exact4 query o q --cut x-y --max-index-memory 0", 3),
             EXACT4_CONTAINS("--max-index-memory"));
  CHECK_THAT(shell.run("exact4 query o q --engine bvh --degree 2").err,
             EXACT4_CONTAINS("no effect"));
  CHECK_THAT(shell.refusal("exact4 query absent absent --dimension 3 --cut 7"),
             EXACT4_CONTAINS("--cut '7'"));
  CHECK_THAT(shell.refusal("exact4 query o q --cut '(x^2-1)*(y^2-1)*(z^2-1)*(w^2-1)'"
                           " --cut 'x*y*z*w*(x-y)'"),
             EXACT4_CONTAINS("at most 12 distinct factors"));
}

TEST_CASE("a notice comes just when --storage is ignored, or the cap holds it back",
          "[partition]") {
  const Shell shell;
  shell.output(
      "exact4 generate small --count 3000 -o o && exact4 generate segments --count 500 -o q");
  shell.output("exact4 generate needles --count 6000 -o n && head -n 1 q > one");
  const auto notice = [&](const std::string& arguments) {
    const auto run = shell.run("exact4 query --mode count " + arguments);
    REQUIRE(run.status == 0);
    return run.err;
  };
  CHECK(notice("o one").empty());
  CHECK_THAT(notice("o one --storage 4"), EXACT4_CONTAINS("no effect on scan, which auto chose"));
  CHECK_THAT(notice("o q --storage 4 --engine bvh"), EXACT4_CONTAINS("no effect on bvh\n"));
  for (const std::string run : {"o q --engine multilevel", "n q --engine partition"}) {
    CAPTURE(run);
    CHECK(notice(run + " --storage 2").empty());
    CHECK_THAT(notice(run + " --storage 64 --max-index-memory 1"), EXACT4_CONTAINS("lowered to"));
    CHECK_THAT(notice(run + " --storage 2 --max-index-memory 0"), EXACT4_CONTAINS("lowered to 1 "));
  }
  shell.output("head -n 20 o > few");
  CHECK(notice("few q --engine partition --storage 1e9").empty());
  CHECK(notice("few one --engine multilevel --storage 1e9").empty());
}

}  // namespace
}  // namespace exact4::test
