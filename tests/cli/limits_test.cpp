#include <csignal>
#include <filesystem>
#include <string>

#include <tests/cli/program.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>

namespace exact4::test {
namespace {

std::string repeated(const std::string& text, int count) {
  std::string all;
  for (int k = 0; k < count; ++k) all += text;
  return all;
}

/// One large face, in each of many cells.
std::string overused_face(int size) {
  const std::string count = std::to_string(size);
  std::string vertices;
  std::string face = count;
  for (int k = 0; k < size; ++k) {
    vertices.append(std::to_string(k)).append(" ").append(std::to_string(k * k)).append(" 0 0\n");
    face.append(" ").append(std::to_string(k));
  }
  return "4OFF\n" + count + " 1 0 " + count + "\n" + vertices + face + "\n" +
         repeated("2 0 0\n", size);
}

TEST_CASE("small inputs that ask for gigabytes are refused by name", "[limits]") {
  const Shell shell;
  const auto refusal = [&](const std::string& arguments, const std::string& file, int status) {
    shell.write("in", file);
    // A limit that is missing then fails the test, and does not stall it.
    const std::string caps = is_sanitized() ? "" : "ulimit -v 2000000; ulimit -t 20; ";
    return shell.refusal(caps + "exact4 " + arguments + " --threads 1", status);
  };
  const std::string huge = repeated("0x1p3999000 0x3p3999000 0x5p3999000\n", 3000);
  const std::string ply =
      "ply\nformat ascii 1.0\nelement vertex 3000\nproperty double x\nproperty double y\n"
      "property double z\nend_header\n";
  const std::string exponents = "long exponents pass the limit of 100000000 digits in all";
  CHECK_THAT(refusal("info in", "OFF\n3000 0 0\n" + huge, 3), EXACT4_CONTAINS(exponents));
  CHECK_THAT(refusal("info in", ply + huge, 3), EXACT4_CONTAINS(exponents));
  CHECK_THAT(refusal("info in", repeated("0x1p-3999000 0 0 0\n", 9000), 3),
             EXACT4_CONTAINS("in:101: with '0x1p-3999000'"));
  CHECK_THAT(refusal("info in", repeated("1", 1'000'001) + " 0 0 0\n", 3),
             EXACT4_CONTAINS("limit of 1000000 digits"));
  CHECK_THAT(refusal("info in", overused_face(20'000), 3),
             EXACT4_CONTAINS("limit of 64 for each index"));
  CHECK_THAT(refusal("info in", repeated("some words\n", 20'000), 2),
             EXACT4_CONTAINS("in:10002: no row of numbers after 10000"));
  for (const std::string header :
       {"4OFF\n4000000000 1 1 1\n", "OFF\n4000000000 1 0\n",
        "MFEM mesh v1.0\ndimension\n4\nelements\n4000000000\n",
        "MeshVersionFormatted 2 Dimension 4 Vertices 4000000000\n",
        "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4000000000\n",
        "# vtk DataFile Version 2.0\n\nASCII\nDATASET POLYDATA\nPOINTS 4000000000 double\n"}) {
    CHECK_THAT(refusal("info in", header, 2), EXACT4_CONTAINS("too short for 4000000000"));
  }
  CHECK_THAT(refusal("roots '9^9^9'", "", 3), EXACT4_CONTAINS("limit of 65536"));
  CHECK_THAT(refusal("roots '(x+1)^65536'", "", 3), EXACT4_CONTAINS("limit of 256 MiB"));
  CHECK_THAT(refusal("roots '" + repeated("(", 9000) + "'", "", 3),
             EXACT4_CONTAINS("limit of 200 levels"));
}

TEST_CASE("running out of memory ends with status 3, in GMP and FLINT too", "[limits][capped]") {
  const Shell shell;
  shell.write("out", "old");
  shell.write("long", "0x1p3900000000 0 0 0\n");
  for (const std::string arguments :
       {"generate small --count 100000000", "convert long --max-digits 1000000000",
        "roots '(x+1)^30000'"}) {
    CHECK(shell.refusal("ulimit -v 120000; exact4 " + arguments + " --threads 1 -o out", 3) ==
          "exact4: out of memory\n");
  }
  CHECK(shell.read("out") == "old");
  CHECK(shell.names() == std::vector<std::string>{"long", "out"});
}

TEST_CASE("a right certificate is never called wrong for lack of memory", "[limits][capped]") {
  const Shell shell;
  shell.output("exact4 generate small --count 200 -o in && exact4 arrange in -o proof");
  int refusals = 0;
  Outcome outcome{};
  // The steps are less than a thread's stack, so that in one run it is the thread that fails.
  for (int kibibytes = 8000; outcome.out.empty() && kibibytes < 2'000'000; kibibytes += 2000) {
    const std::string cap = "ulimit -v " + std::to_string(kibibytes) + "; ";
    if (refusals == 0 && shell.run(cap + "exact4 --version").status != 0) continue;
    outcome = shell.run(cap + "exact4 verify in proof --threads 2");
    if (outcome.status == 0) break;
    CAPTURE(kibibytes);
    CHECK(outcome.status == 3);
    CHECK_THAT(outcome.err, EXACT4_CONTAINS("exact4: out of memory"));
    ++refusals;
  }
  CHECK(refusals > 0);
  CHECK(outcome.out == "verified\n");
}

TEST_CASE("the program ends when there is no room to start its threads", "[limits][capped]") {
  const Shell shell;
  constexpr int timed_out = 124;
  int status = 1;
  for (int kibibytes = 8000; status != 0 && kibibytes < 200'000; kibibytes += 250) {
    const std::string cap = "ulimit -v " + std::to_string(kibibytes) + "; ";
    status = shell.run(cap + "timeout 20 exact4 generate tesseract --threads 2").status;
    CAPTURE(kibibytes);
    REQUIRE(status != timed_out);
  }
  CHECK(status == 0);
}

TEST_CASE("every command reports a closed pipe and a full disk", "[limits]") {
  const Shell shell;
  shell.write("p", "0 0 0 0  1 0 0 0  0 1 0 0  0 0 1 0  0 0 0 1\n");
  shell.write("point", "0 0 0 0\n");
  shell.write("one", "1\n");
  shell.write("formula", "x = 0\n");
  shell.write("body", "0 0 0  1 0 0  0 1 0  0 0 1  1 0 0\n");
  shell.write("frame", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
  shell.output("exact4 arrange point -o proof");
  for (const std::string arguments :
       {"--help", "arrange point", "boolean union p p", "cad --variables x x",
        "ccd frame frame --mode count", "check --kind orientation p one",
        "collide body --mode count", "convert p", "generate 5-cell", "info p", "inside p point",
        "orient p", "pairs p p", "query p p", "range point formula", "roots x",
        "slice p --at w=1/2", "sweep frame frame", "verify point proof"}) {
    const std::string command = "exact4 " + arguments;
    // The pipe's only reader is closed before the command starts.
    CHECK_THAT(shell.refusal("mkfifo pipe; exec 3<>pipe 4>pipe 3<&-; rm pipe; " + command + " >&4"),
               EXACT4_CONTAINS("standard output: cannot write: Broken pipe"));
    if (!std::filesystem::exists("/dev/full")) continue;
    CHECK_THAT(shell.refusal(command + " >/dev/full"), EXACT4_CONTAINS("No space"));
  }
}

TEST_CASE("Ctrl-C ends a command at once, and harms no file", "[limits]") {
  const Shell shell;
  shell.write("out", "old");
  // A shell's background jobs ignore SIGINT, as this test may itself; so the sender is the job.
  const auto handler = std::signal(SIGINT, SIG_DFL);
  const Outcome outcome = shell.run(
      "mkfifo pipe; sh -c '(exec 3>pipe; rm pipe; kill -INT $$) & exec exact4 pairs pipe -o out'; "
      "echo $?");
  std::signal(SIGINT, handler);
  CHECK(outcome.out == std::to_string(128 + SIGINT) + "\n");
  CHECK(shell.read("out") == "old");
  CHECK(shell.names() == std::vector<std::string>{"out"});
}

}  // namespace
}  // namespace exact4::test
