#include <string>

#include <tests/cli/program.hpp>
#include <tests/support/catch.hpp>

namespace exact4::test {
namespace {

bool has(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

/// The report of a script that must find a fault.
std::string fault(const Shell& shell, const std::string& script) {
  const Outcome outcome = shell.run(script);
  INFO(script << '\n' << outcome.out << outcome.err);
  CHECK(outcome.status == 1);
  return outcome.out;
}

TEST_CASE("check names each wrong line of a file", "[check]") {
  const Shell shell;
  shell.write("wall", "0 0 0 1  1 0 0 1  0 1 0 1  0 0 1 1\n");
  shell.write("paths", "0 0 0 0  0 0 0 3\n2 0 0 0  2 0 0 3\n0 0 0 1  3 0 0 1\n");
  for (const std::string mode : {"detect", "count", "report", "first", "hits", "hits --round"}) {
    CHECK(shell.output("set -- --mode " + mode +
                       "; exact4 query wall paths $* | exact4 check wall paths - $*") ==
          "All 3 answers are right.\n");
  }
  shell.write("answers", "\r\n0\r\n0\r\n");
  CHECK(fault(shell, "exact4 check wall paths answers") ==
        "answers:1: misses object 0\n"
        "  object 0 and the query share the point (0, 0, 0, 1)\n"
        "answers:2: reports object 0, which the query does not meet\n"
        "  the hyperplane -x = -3/2 has the query below it and object 0 above it\n");
  CHECK(fault(shell, "echo yes | exact4 check wall paths - --mode detect") ==
        "standard input:1: expected 1 or 0, not 'yes'\n"
        "standard input:2: the answers end after 1 of 3 lines\n");
  CHECK(has(fault(shell, "printf '1\\n0\\n1\\n1\\n' | exact4 check wall paths - --mode count"),
            ":4: a line too many"));
  CHECK(has(shell.refusal("exact4 check wall paths absent"), "absent"));
  CHECK(has(shell.refusal("exact4 check wall paths"), "OBJECTS QUERIES ANSWERS"));
  CHECK(has(shell.refusal("exact4 check --kind orientation wall answers"), "needs pentatopes"));
}

TEST_CASE("check takes a T that is exact or rounded, and no other", "[check]") {
  const Shell shell;
  shell.write("pair", "0 0 1  0 0 0  1 0 0  0 1 0   0 0 -9  0 0 0  1 0 0  0 1 0\n");
  const auto judge = [](const std::string& time) {
    return "echo " + time + " | exact4 check --kind vertex-face pair -";
  };
  const std::string right = "All 1 answers are right.\n";
  CHECK(shell.output(judge("1/10")) == right);
  for (const std::string time : {"0.1", "0.09999999999999999"}) {
    CHECK(shell.output(judge(time) + " --decimals exact") == right);
  }
  CHECK(has(fault(shell, judge("0.1")), "too late"));
  CHECK(has(fault(shell, judge("9999999999999999/100000000000000000")), "too early"));

  shell.write("point", "0 0 0 1\n");
  shell.write("path", "0 0 0 0  0 0 0 3\n");
  const std::string first = " | exact4 check point path - --mode first --decimals exact";
  CHECK(shell.output("echo 0 0.3333333333333333" + first) == right);
  CHECK(has(fault(shell, "echo 0 0.333" + first), "wrong t"));
}

TEST_CASE("check finds no fault in exact4 itself", "[check]") {
  const Shell shell;
  const auto passes = [&](const std::string& command, const std::string& flags) {
    // Paths must survive the shell, with or without the user's own quotes.
    CHECK(
        shell.output("mkdir -p \"it's \\$odd\"; TMPDIR=\"$PWD/it's \\$odd\" exact4 check --run '" +
                     command + "' --rounds 2 " + flags + "; ls -A it*") ==
        "No fault in 12 runs of 64 queries.\n");
  };
  passes("exact4 query \"{objects}\" {queries}", "--kind triangle-triangle");
  passes("exact4 query {objects} {queries} --queries-as ray --mode hits",
         "--kind ray-tetrahedron --mode hits");
  passes(R"(cd /; flag="in=\"{queries}"; exact4 orient "${flag#in=?}")", "--kind orientation");
  passes("exact4 ccd --vertex-face {queries}", "--kind vertex-face");
  passes("exact4 ccd --edge-edge {queries}", "--kind edge-edge");
}

TEST_CASE("check catches plain doubles, and saves a case that fails again", "[check]") {
  const Shell shell;
  const std::string check = "exact4 check --run '" EXACT4_PLAIN_DOUBLES
                            " {objects} {queries}' --kind segment-tetrahedron ";
  CHECK(shell.output(check + "--inputs generic --rounds 4") ==
        "No fault in 4 runs of 64 queries.\n");
  for (const std::string family : {"grid", "last-bit"}) {
    const std::string flags = "-o case --inputs " + family;
    const std::string report = fault(shell, check + flags);
    CHECK(has(report, "A wrong answer on " + family + " input, shrunk to this"));
    CHECK(report == shell.read("case/report.txt"));
    CHECK(shell.output("cat case/objects.txt case/queries.txt | grep -c .") == "2\n");
    CHECK(has(fault(shell, "cd case; " EXACT4_PLAIN_DOUBLES " objects.txt queries.txt | "
                           "exact4 check objects.txt queries.txt -"),
              "object 0"));
  }
}

TEST_CASE("check reports crashes and hangs", "[check]") {
  const Shell shell;
  const auto run = [](const std::string& command) {
    return "exact4 check --kind orientation --shrink-seconds 0.2 --run '" + command +
           " # {queries}'";
  };
  CHECK(has(fault(shell, run("kill -TERM $$")), "died of signal 15"));
  CHECK(has(fault(shell, run("echo sorry >&2; exit 7")), "status 7.\nIts last messages:\nsorry\n"));
  CHECK(has(fault(shell, run("sleep 60") + " --timeout 0.1"), "A hang on generic input"));
  CHECK(has(fault(shell, run("yes")), "still printing"));
  CHECK(has(shell.refusal(run("./absent")), "cannot be started"));
  CHECK(has(shell.refusal("exact4 check --kind orientation --run true"), "{queries}"));
  CHECK(has(shell.refusal("exact4 check --kind cube-ray --run true"), "QUERY-OBJECT"));
  CHECK(has(shell.refusal(run("true") + " --timeout 0"), "every run would be a hang"));
}

TEST_CASE("check survives a pause, and leaves nothing behind when it is ended", "[check]") {
  const Shell shell;
  const std::string check = "exact4 check --kind orientation --inputs grid --rounds 1 --run ";
  CHECK(shell.output(check + "'kill -STOP $PPID; exact4 orient {queries}; sleep 1; "
                             "kill -CONT $PPID' --timeout 1") ==
        "No fault in 1 runs of 64 queries.\n");
  CHECK(shell
            .run("mkdir inputs; TMPDIR=inputs " + check +
                 "'cd /; touch {queries}.log && kill $PPID; sleep 60' --timeout 99; "
                 "echo $?")
            .out == "143\n");
  CHECK(shell.output("ls -A inputs").empty());
}

TEST_CASE("check reads answers as NumPy, Python and spreadsheets write them", "[check]") {
  const Shell shell;
  shell.write("points", "0 0 0 0\n0 0 0 1\n");
  shell.write("paths", "0 0 0 0  0 0 0 4\n1 1 1 1  2 2 2 2\n");
  const auto script = [&](const std::string& mode, const std::string& answers) {
    shell.write("answers", answers);
    return "exact4 check points paths answers --mode " + mode;
  };
  const std::string right = "All 2 answers are right.\n";
  CHECK(shell.output(script("count", "2.000000000000000000e+00\n0.0\n")) == right);
  CHECK(shell.output(script("detect", "\"1.0\"\n0e0\n")) == right);
  CHECK(shell.output(script("report", "[0, 1]\n[]\n")) == right);
  CHECK(shell.output(script("report", "0;1\n;\n")) == right);
  CHECK(shell.output(script("first", "(0, 0.0)\nNone\n")) == right);
  CHECK(has(fault(shell, script("count", "2.00000000000000000001\n0\n")), "expected a count"));
  CHECK(has(fault(shell, script("report", "4294967296 1\n\n")), "expected a list of ids"));
  CHECK(has(fault(shell, script("report", "0 1\n")), "an empty answer needs its line end too"));
  CHECK(has(shell.refusal(script("first --max-digits 3", "0 0/1000\nnone\n"), 3), "--max-digits"));
}

}  // namespace
}  // namespace exact4::test
