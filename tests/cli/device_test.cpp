#include <tests/support/catch.hpp>

#include <tests/cli/program.hpp>

namespace exact4::test {
namespace {

struct DeviceShell : Shell {
  DeviceShell() {
    output(
        "exact4 generate 24-cell -o cell.txt; exact4 convert cell.txt --skeleton 1 -o edges.txt");
    write("flat.txt", "0 0 0 0  1 0 0 0  0 1 0 0  0 0 1 0  1/3 1/3 1/3 0\n");
    write("sheet.txt", "0 0 0  4 0 0  0 4 0\n");
    write("drop.txt", "1 1 1  1 1 -3\n");
    write("pair.txt", "0 0 1  0 0 0  1 0 0  0 1 0   0 0 -3  0 0 0  1 0 0  0 1 0\n");
    write("a.obj", "v 0 0 0\nv 4 0 0\nv 0 4 0\nv 1 1 1\nf 1 2 3\np 4\n");
    write("b.obj", "v 0 0 0\nv 4 0 0\nv 0 4 0\nv 1 1 -2\nf 1 2 3\np 4\n");
  }
};

const std::vector<std::string> device_commands{
    "query cell.txt edges.txt",
    "query cell.txt edges.txt --mode count --engine scan",
    "query cell.txt edges.txt --mode first --queries-as ray",
    "query sheet.txt drop.txt --mode hits --dimension 3",
    "pairs cell.txt",
    "pairs cell.txt --improper --mode detect",
    "orient flat.txt",
    "ccd a.obj b.obj --points",
    "ccd a.obj b.obj --mode step --min-distance 0.01",
    "ccd --vertex-face pair.txt"};

TEST_CASE("--device changes no output, and --stats says what ran") {
  const DeviceShell shell;
  for (const std::string& arguments : device_commands) {
    const std::string command = "exact4 " + arguments + " --stats stats.json --device ";
    CAPTURE(command);
    const std::string expected = shell.output(command + "auto");
    CHECK_THAT(shell.output("cat stats.json"), EXACT4_CONTAINS(R"("device": "cpu")"));
    CHECK(shell.output(command + "gpu") == expected);
    CHECK_THAT(shell.output("cat stats.json"), EXACT4_CONTAINS(R"("device": "gpu")"));
  }
  const Outcome lines = shell.run("exact4 query cell.txt edges.txt --queries-as flat --device gpu");
  CHECK(lines.out == shell.output("exact4 query cell.txt edges.txt --queries-as flat"));
  CHECK_THAT(lines.err, EXACT4_CONTAINS("the processor ran"));
}

TEST_CASE("without a GPU, gpu is refused with the cause, and auto runs") {
  const DeviceShell shell;
  for (const std::string& arguments : device_commands) {
    const std::string command = "CUDA_VISIBLE_DEVICES= exact4 " + arguments;
    CHECK_THAT(shell.refusal(command + " --device gpu"), EXACT4_CONTAINS("no usable GPU: "));
    CHECK(!shell.output(command + " --device auto").empty());
  }
  // The stand-in is the first folder, and the others may have the program's libraries.
  CHECK_THAT(shell.refusal("LD_LIBRARY_PATH=${LD_LIBRARY_PATH#*driver_stand_in} "
                           "CUDA_VISIBLE_DEVICES= exact4 pairs cell.txt --device gpu"),
             EXACT4_CONTAINS("CUDA"));
  CHECK_THAT(shell.refusal("exact4 pairs cell.txt --device gpu --engine multilevel"),
             EXACT4_CONTAINS("scan and bvh"));
}

}  // namespace
}  // namespace exact4::test
