#include <tests/support/catch.hpp>

#include <fstream>
#include <sstream>

#include <exact4/io/read.hpp>
#include <exact4/meshes/topology.hpp>
#include <exact4/solids/volume.hpp>
#include <tests/cli/program.hpp>
#include <tests/support/environment.hpp>

namespace exact4::test {
namespace {

/// Of a file whose triangles must cancel.
Rational volume_of(const Shell& shell, const std::string& name) {
  const Mesh mesh = read_mesh_file(shell.path(name)).mesh;
  CHECK(is_oriented(mesh));
  return volume(mesh);
}

/// The centred unit tesseract, and |x| + |y| + |z| + |w| <= 1.
void make_operands(const Shell& shell) {
  shell.output("exact4 generate tesseract -o cube.txt && exact4 generate 16-cell -o cross.txt");
}

TEST_CASE("boolean gives the volumes of the cases", "[boolean]") {
  const Shell shell;
  const std::string folder = cases_folder() + "/booleans/";
  std::ifstream list(folder + "expected.tsv");
  std::string line;
  std::getline(list, line);
  int count = 0;
  for (std::string name, a, b; list >> name >> a >> b; ++count) {
    for (const char* operation : {"intersection", "union", "difference"}) {
      CAPTURE(name, operation);
      std::ostringstream command;
      command << "exact4 boolean " << operation << " '" << folder << name << "_a.txt' '" << folder
              << name << "_b.txt' -o out.txt && exact4 pairs out.txt --improper --mode count 2>err";
      CHECK(shell.output(command.str()) == "0\n");
      std::string expected;
      list >> expected;
      CHECK(volume_of(shell, "out.txt") == Rational(expected));
    }
  }
  CHECK(count == 11);
}

TEST_CASE("ten operations in a chain, through every format", "[boolean]") {
  const Shell shell;
  make_operands(shell);
  shell.output(R"(set -e; exec 2>notices
    exact4 convert cube.txt --scale 1/8 -o core.txt
    exact4 convert cross.txt --scale 1/2 --rotate xw,30 --translate 1/2,1/3,0,0 -o bite.txt
    exact4 boolean difference cube.txt core.txt -o 1.off
    exact4 boolean difference 1.off bite.txt -o 2.4do
    exact4 boolean xor 2.4do cross.txt -o 3.off
    exact4 boolean xor cross.txt 3.off -o 4.csv
    exact4 boolean union 4.csv bite.txt -o 5.txt
    exact4 boolean intersection 5.txt cube.txt -o 6.off
    exact4 boolean union 6.off core.txt -o 7.txt
    exact4 boolean union 7.txt cross.txt -o 8.txt
    exact4 boolean intersection 8.txt cube.txt -o 9.txt
    exact4 boolean intersection cross.txt 9.txt -o 10.txt)");
  CHECK(volume_of(shell, "1.off") == Rational(4095, 4096));
  CHECK(volume_of(shell, "4.csv") == volume_of(shell, "2.4do"));
  CHECK(volume_of(shell, "7.txt") == 1);
  CHECK(volume_of(shell, "8.txt") == Rational(7, 6));
  CHECK(volume_of(shell, "10.txt") == Rational(1, 2));
  CHECK(read_mesh_file(shell.path("10.txt")).mesh.vertices.size() == 24);
}

TEST_CASE("boolean writes sources, and checks what it rounds", "[boolean]") {
  const Shell shell;
  make_operands(shell);
  shell.output("exact4 convert cross.txt --translate 3,0,1/3,0 -o far.txt");
  shell.output("exact4 boolean union cube.txt far.txt --round --sources ids -o out.txt");
  CHECK(shell.read("out.txt").find('/') == std::string::npos);
  CHECK(shell.output("sed -n '1p;$p' ids") == "0 0\n1 15\n");

  const std::string tiny = "1/3000000000000000000000000";
  shell.output("exact4 convert cube.txt --scale " + tiny + " --translate 9,9,9,9 -o speck.txt");
  shell.output("exact4 boolean union speck.txt cube.txt --round --sources ids -o out.txt");
  const Shapes written = read_simplices(shell.path("out.txt"));
  CHECK(written.size() < 96);
  std::istringstream ids(shell.read("ids"));
  std::size_t row = 0;
  for (int operand = 0, id = 0; ids >> operand >> id; ++row) {
    CHECK(operand == (written[row].point(0)[0] > 8 ? 0 : 1));
  }
  CHECK(row == written.size());
  CHECK(volume_of(shell, "out.txt") > 1);
}

TEST_CASE("rounded slices and Booleans of the 120-cell do not cross themselves", "[boolean]") {
  const Shell shell;
  make_operands(shell);
  shell.output("exact4 generate 120-cell -o ball.txt");
  for (const std::string command : {"slice ball.txt --at x+y+z+w=0 -o out.obj",
                                    "boolean difference ball.txt cube.txt -o out.txt"}) {
    shell.output("exact4 " + command + " --round");
    const std::string name = command.substr(command.size() - 7);
    CHECK(shell.run("exact4 pairs --improper --mode count " + name).out == "0\n");
    CHECK(is_oriented(read_mesh_file(shell.path(name)).mesh));
  }
}

TEST_CASE("what rounding harms beyond mending is written only on request", "[boolean]") {
  const Shell shell;
  // More plates than there are doubles within reach.
  std::string plates;
  for (int plate = 0; plate < 30; ++plate) {
    const std::string w = (1 + Rational(plate) * 0x1p-80).to_string();
    for (const char* corner : {"0 0 0 ", "1 0 0 ", "0 1 0 ", "0 0 1 "}) plates += corner + w + ' ';
    plates += "0 0 0 " + (1 + Rational(plate + 0.5) * 0x1p-80).to_string() + '\n';
  }
  shell.write("plates.txt", plates);
  shell.write("out.txt", "old");
  const std::string command = "exact4 boolean union plates.txt --round -o out.txt --sources ids";
  const std::string message = shell.refusal(command, 3);
  CHECK_THAT(message, EXACT4_CONTAINS("out.txt: rounding to doubles makes 90 simplices flat"));
  CHECK_THAT(message, EXACT4_CONTAINS("--allow-crossings"));
  CHECK(shell.read("out.txt") == "old");
  CHECK(shell.output("ls") == "out.txt\nplates.txt\n");
  CHECK_THAT(shell.run(command + " --allow-crossings").err, EXACT4_CONTAINS("could not be mended"));
  CHECK(read_simplices(shell.path("out.txt")).size() == 150);
}

TEST_CASE("boolean refuses what is no solid, and keeps the old output", "[boolean]") {
  const Shell shell;
  make_operands(shell);
  shell.write("out.txt", "old");
  const auto refusal = [&](const std::string& arguments, int status = 2) {
    return shell.refusal("exact4 boolean " + arguments + " -o out.txt", status);
  };
  shell.output("sed 1d cube.txt > open.txt && exact4 convert cube.txt --skeleton 1 -o edges.txt");
  CHECK_THAT(refusal("union cube.txt open.txt"),
             EXACT4_CONTAINS("open.txt: the boundary is open: the triangle ("));
  CHECK_THAT(refusal("union edges.txt cube.txt"), EXACT4_CONTAINS("edges.txt: a solid is made of"));
  CHECK_THAT(refusal("plus cube.txt cube.txt"), EXACT4_CONTAINS("intersection|union"));
  CHECK_THAT(refusal("xor cube.txt cross.txt --sources cube.txt"), EXACT4_CONTAINS("overwrite"));
  CHECK_THAT(refusal("xor cube.txt cross.txt --sources out.txt"), EXACT4_CONTAINS("of its own"));
  CHECK_THAT(refusal("xor cube.txt cross.txt --max-memory 0", 3), EXACT4_CONTAINS("--max-memory"));
  CHECK(shell.read("out.txt") == "old");
}

TEST_CASE("inside follows the fill rule", "[boolean]") {
  const Shell shell;
  make_operands(shell);
  shell.write("points", "0 0 0 0\n1/2 0 0 0\n1/4 1/4 1/4 1/4\n1 0 0 0\n1 5e-324 0 0\n");
  shell.output("cat cube.txt cross.txt > both.txt");
  CHECK(shell.output("exact4 inside both.txt points") ==
        "inside\ninside\ninside\nboundary\noutside\n");
  CHECK(shell.output("exact4 inside both.txt points --fill even-odd") ==
        "outside\nboundary\nboundary\nboundary\noutside\n");
  CHECK_THAT(shell.refusal("exact4 inside cube.txt cross.txt"), EXACT4_CONTAINS("expected points"));
}

TEST_CASE("the parts of a 600-cell unite to the whole", "[boolean][data]") {
  const Shell shell;
  shell.output("set -e; cp '" + data_folder() + R"(/meshes/miratope-rs/Hexacosichoron.off' a.off
    exact4 convert a.off --rotate xw,20 --rotate yz,35 --translate 1/2,1/3,1/5,1/7 -o b.txt
    exact4 boolean intersection a.off b.txt -o common.txt
    exact4 boolean difference a.off b.txt -o rest.txt
    exact4 boolean union common.txt rest.txt --merge all -o whole.txt
    exact4 boolean xor whole.txt a.off -o nothing.txt)");
  CHECK(volume_of(shell, "whole.txt") == volume_of(shell, "a.off"));
  CHECK(read_simplices(shell.path("common.txt")).size() > 1200);
  CHECK(read_simplices(shell.path("whole.txt")).size() == 600);
  CHECK(shell.read("nothing.txt").empty());
}

TEST_CASE("a tesseract is cut from the 120-cell, whose cells are bent", "[boolean][data]") {
  const Shell shell;
  shell.output("set -e; cp '" + data_folder() + R"(/meshes/miratope-rs/Hecatonicosachoron.off' a.off
    exact4 generate tesseract | exact4 convert - --scale 3 --translate 3,0,0,0 -o b.txt
    exact4 boolean difference a.off b.txt -o rest.txt
    exact4 boolean intersection a.off b.txt -o common.txt)");
  CHECK(shell.output("exact4 pairs rest.txt --improper --mode count") == "0\n");
  const Rational common = volume_of(shell, "common.txt");
  CHECK((common > 27 && common < 81));
  CHECK(volume_of(shell, "rest.txt") + common == volume_of(shell, "a.off"));
}

}  // namespace
}  // namespace exact4::test
