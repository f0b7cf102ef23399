#include <tests/support/catch.hpp>

#include <filesystem>

#include <tests/cli/program.hpp>

namespace exact4::test {
namespace {

constexpr const char* unit_pentatope = "0 0 0 0 1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1\n";

TEST_CASE("orient prints exact signs") {
  const Shell shell;
  shell.write("p", std::string(unit_pentatope) +
                       "0 0 0 0 1 0 0 0 0 1 0 0 0 0 1 0 9 9 9 -5e-324\n"
                       "0 0 0 0 1 0 0 1/3 0 1 0 0 0 0 1 0 3 5 7 1\n");
  CHECK(shell.output("exact4 orient p") == "1\n-1\n0\n");
}

TEST_CASE("info gives a volume for solids alone") {
  const Shell shell;
  shell.write("p", unit_pentatope);
  const std::string json = shell.output("exact4 info p --json");
  for (const char* fact :
       {R"("simplices": 1,)", R"("dimension": 4,)", R"("closed": true)", R"("volume": "1/24")"}) {
    CHECK_THAT(json, EXACT4_CONTAINS(fact));
  }
  CHECK_THAT(shell.output("exact4 convert p --boundary | head -n 4 | exact4 info -"),
             EXACT4_CONTAINS("closed: false") && !EXACT4_CONTAINS("volume"));
  CHECK_THAT(shell.run("exact4 info /dev/null").out, EXACT4_CONTAINS("simplices: 0\n"));

  // Swapping the first two vertices turns one tetrahedron inside out.
  const Outcome unoriented = shell.run(
      R"(exact4 convert p --boundary | sed -E '1s/^((. ){4})((. ){4})/\3\1/' | exact4 info -)");
  CHECK_THAT(unoriented.out, EXACT4_CONTAINS("volume: 1/24\n"));
  CHECK_THAT(unoriented.err, EXACT4_CONTAINS("even-odd"));
}

TEST_CASE("info counts each point once, or says why it cannot") {
  const Shell shell;
  shell.output("exact4 generate tesseract -o t");
  const std::string mirror = R"(sed -E 's/^(([^ ]+ ){4})(([^ ]+ ){4})/\3\1/')";
  CHECK_THAT(shell.output("exact4 convert t --translate 3,0,0,0 | " + mirror +
                          " | cat - t | exact4 info -"),
             EXACT4_CONTAINS("\nvolume: 2\n") && EXACT4_CONTAINS("\nwinding_volume: 0\n"));
  shell.output("exact4 convert t --translate 1/2,1/2,1/2,1/4 | cat - t > two");
  CHECK_THAT(shell.output("exact4 info two"), EXACT4_CONTAINS("\nvolume: 61/32\n"));
  CHECK_THAT(shell.output("exact4 info two --fill even-odd"), EXACT4_CONTAINS("\nvolume: 29/16\n"));
  CHECK_THAT(shell.output("exact4 info two --max-crossings 1"),
             EXACT4_CONTAINS("\nvolume: null\nvolume_reason: the boundary crosses itself") &&
                 EXACT4_CONTAINS("\nwinding_volume: 2\n"));
  CHECK_THAT(shell.output("exact4 info two --max-memory 0 --json"),
             EXACT4_CONTAINS(R"("volume": null,)") && EXACT4_CONTAINS("--max-memory raises it"));
}

TEST_CASE("convert keeps a solid's exact volume through each format and a rotation") {
  const std::string name = GENERATE(as<std::string>{}, "b.txt", "b.csv", "b.off", "b.4do");
  const Shell shell;
  shell.write("p", unit_pentatope);
  shell.output("exact4 convert p --boundary --scale 2 --rotate xw,90 --translate -1,0,0,0.5 -o " +
               name);
  CHECK_THAT(shell.output("exact4 info " + name),
             EXACT4_CONTAINS("simplices: 5\n") && EXACT4_CONTAINS("volume: 2/3\n"));
  CHECK_THAT(
      shell.output("exact4 convert " + name + " --rotate yz,-17 --rotate xz,31 | exact4 info -"),
      EXACT4_CONTAINS("volume: 2/3\n"));
}

TEST_CASE("convert scales, rotates, translates and rounds, in that order") {
  const Shell shell;
  shell.write("p", "1 0 0 0\n");
  CHECK(shell.output("exact4 convert --rotate xw,90 p --translate 1,0,0,0 --scale -1/3") ==
        "1 0 0 -1/3\n");
  CHECK(shell.output("exact4 convert p --scale 1/3 --round") == "0.3333333333333333 0 0 0\n");
  CHECK(shell.output("exact4 convert p --scale 0.1 --decimals exact") == "1/10 0 0 0\n");
  CHECK(shell.output("exact4 convert p --scale 2 -o p && cat p") == "2 0 0 0\n");
}

TEST_CASE("generate follows its name, count and seed") {
  const Shell shell;
  CHECK_THAT(
      shell.output("exact4 generate 600-cell | exact4 convert - --skeleton 1 | exact4 info -"),
      EXACT4_CONTAINS("simplices: 720\n"));
  const std::string small = "exact4 generate small --count 3 --seed ";
  CHECK(shell.output(small + "5") == shell.output(small + "5"));
  CHECK(shell.output(small + "5") != shell.output(small + "6"));
  CHECK_THAT(shell.output(small + "5 | exact4 info -"), EXACT4_CONTAINS("simplices: 3\n"));
}

TEST_CASE("every command has help with examples, and writes --stats") {
  const Shell shell;
  shell.write("p", unit_pentatope);
  for (const std::string command :
       {"query p p", "pairs p", "orient p", "info p", "convert p", "generate 5-cell"}) {
    const std::string name = command.substr(0, command.find(' '));
    CHECK_THAT(shell.output("exact4 " + name + " --help"), EXACT4_CONTAINS("Examples:\n  "));
    CHECK_THAT(shell.output("exact4 --help"), EXACT4_CONTAINS("  " + name + " "));
    CHECK(shell.output("rm -f s && exact4 " + command + " --threads 1 --stats s -o /dev/null")
              .empty());
    for (const std::string key :
         {"engine", "read_seconds", "build_seconds", "query_seconds", "index_bytes",
          "nodes_visited", "pair_tests", "exact_fallbacks", "zero_set_queries"}) {
      CHECK_THAT(shell.read("s"), EXACT4_CONTAINS('"' + key + "\": "));
    }
  }
  CHECK_THAT(shell.output("exact4 query p p --engine bvh --stats -"),
             EXACT4_CONTAINS(R"("engine": "bvh")"));
  CHECK(shell.output("exact4 --version").starts_with("exact4 0."));
}

TEST_CASE("bad usage and bad input end with status 2 and the cause") {
  const Shell shell;
  shell.write("p", unit_pentatope);
  shell.write("point", "1 2 3 4\n");
  shell.write("bad", "1 2 3 4\n1 2 x 4\n");
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"", "no command"},
      {"qeury p p", "'qeury' is not a command"},
      {"query p", "QUERIES"},
      {"query p p --frobnicate", "--frobnicate"},
      {"query p p --mode all", "detect|count"},
      {"query p p --engine fast", "bvh"},
      {"query p p --threads -1", "--threads"},
      {"query p p --header --no-header", "opposite"},
      {"query p p -o a --stats ./a", "same file"},
      {"query - -", "standard input"},
      {"query p missing", "missing: cannot read"},
      {"query p .", ".: cannot read"},
      {"query p bad", "bad:2: 'x' is not a number"},
      {"query p - <bad", "standard input:2:"},
      {"query p p --mode first", "p: the modes first and hits"},
      {"query p p --queries-as ray", "p: only segments"},
      {"pairs p p --improper", "one file"},
      {"pairs p ''", "empty"},
      {"pairs p --queries-as flat", "second file"},
      {"orient point", "point: in R^4 orient needs pentatopes"},
      {"convert p -o p.xyz", ".4do"},
      {"convert p --rotate xx,30", "--rotate"},
      {"convert p --translate 1,2,3", "--translate"},
      {"convert p --scale nan", "--scale"},
      {"convert point --skeleton 2", "point: "},
      {"generate 601-cell", "600-cell"},
  };
  for (const auto& [arguments, cause] : cases) {
    CHECK_THAT(shell.refusal("exact4 " + arguments), EXACT4_CONTAINS(cause));
  }
}

TEST_CASE("a limit ends with status 3 and the flag that raises it") {
  const Shell shell;
  shell.write("p", "1e1000001 0 0 0\n");
  CHECK_THAT(shell.refusal("exact4 pairs p --decimals exact", 3), EXACT4_CONTAINS("--max-digits"));
  CHECK(shell.output("exact4 pairs p --decimals exact --max-digits 2000000 --mode count") == "0\n");
}

TEST_CASE("a failed or killed run harms no file and leaves none") {
  const Shell shell;
  shell.write("out", "old");
  shell.write("p", unit_pentatope);
  shell.refusal("exact4 query p missing -o out --stats stats");
  CHECK_THAT(shell.refusal("ulimit -f 8; exact4 generate small -o out"),
             EXACT4_CONTAINS("out: cannot write"));
  // Opening the pipe waits until the program reads from it, by when its output is open.
  const Outcome killed = shell.run(
      "mkfifo pipe; exact4 query p pipe -o out & exec 3>pipe; rm pipe; kill -TERM $!; wait $!");
  CHECK(killed.status > 128);
  CHECK(shell.read("out") == "old");
  CHECK(shell.names() == std::vector<std::string>{"out", "p"});
}

TEST_CASE("--stats replaces neither an input nor an output") {
  const Shell shell;
  shell.write("p", unit_pentatope);
  shell.write("a.node", "1\n0 0 0 0\n");
  shell.write("a.ele", "1\n0 0 0 0 0\n");
  shell.output("ln -s p link; ln -s new dangling");
  for (const std::string arguments : {"p --stats p", "p --stats link", "link --stats ./p",
                                      "- --stats p <p", "a.node --stats a.ele"}) {
    CHECK_THAT(shell.refusal("exact4 info " + arguments), EXACT4_CONTAINS("overwrite the input"));
  }
  shell.write("log", "old");
  for (const std::string arguments :
       {"--stats log >>log", "-o log --stats - >>log", "-o dangling --stats new"}) {
    CHECK_THAT(shell.refusal("exact4 info p " + arguments), EXACT4_CONTAINS("same file"));
  }
  CHECK((shell.read("p") == unit_pentatope && shell.read("log") == "old"));
}

TEST_CASE("what an output loses or cannot say gets a notice") {
  const Shell shell;
  shell.write("square", "4OFF 4 1 0\n0 0 0 0\n1 0 0 0\n1 1 0 0\n0 1 0 0\n4 0 1 2 3\n");
  shell.output("exact4 generate 16-cell -o c.off && exact4 generate tesseract -o t.4do");
  shell.output("exact4 convert c.off --scale 1/3 --round -o d.off");
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"generate tesseract -o d.off", "cells are not kept"},
      {"generate duoprism-3-4 -o d.off", "cells are not kept"},
      {"convert square -o d.off", "cells are not kept"},
      {"convert c.off --boundary", "boundary is empty"},
      {"convert c.off --scale 1/3 -o d.off", "--round"},
      {"convert c.off --scale 1/3 -o d.4do", "--round"},
  };
  for (const auto& [arguments, notice] : cases) {
    const Outcome outcome = shell.run("exact4 " + arguments);
    CHECK(outcome.status == 0);
    CHECK_THAT(outcome.err, EXACT4_CONTAINS(notice));
  }
}

TEST_CASE("--round never prints inf for a finite result") {
  const Shell shell;
  shell.write("p", "1e300 0 0 0\n");
  const std::string query =
      "echo 0 0 0 0 1e-300 0 0 0 | exact4 query p - --queries-as ray --mode hits";
  const Outcome outcome = shell.run(query + " --round");
  CHECK(outcome.out == shell.output(query));
  CHECK_THAT(outcome.err, EXACT4_CONTAINS("beyond the range of doubles"));
}

TEST_CASE("pipes and open descriptors are written in place") {
  const Shell shell;
  shell.write("p", unit_pentatope);
  CHECK(shell.output("mkfifo pipe; cat pipe & exact4 orient p -o pipe; wait") == "1\n");
  CHECK(std::filesystem::is_fifo(shell.path("pipe")));
  CHECK(shell.output("echo a; exact4 orient p -o /dev/stdout; echo b") == "a\n1\nb\n");
  CHECK(shell.output("echo a >log; exact4 orient p -o /dev/fd/3 3>>log; cat log") == "a\n1\n");
}

}  // namespace
}  // namespace exact4::test
