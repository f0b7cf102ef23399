#include <algorithm>
#include <array>
#include <cmath>
#include <nlohmann/json.hpp>
#include <sstream>

#include <exact4/kernel/numbers/rational.hpp>
#include <tests/cli/program.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>

namespace exact4::test {
namespace {

using Json = nlohmann::json;

constexpr const char* grid =
    "bash -c 'echo {0,1,2},{0,1,2},{0,1,2},{0,1,2}' | xargs -n1 > grid.csv; ";
constexpr const char* square = "printf '0 0\\n2 0\\n1 1\\n1 0\\n0 2\\n2 2\\n0 0\\n' > square.txt; ";

TEST_CASE("hull writes a tesseract with its eight cells") {
  const Shell shell;
  const Json facts =
      Json::parse(shell.output(std::string(grid) + "exact4 hull grid.csv --json -o hull.off"));
  CHECK(facts == Json{{"dimension", 4},
                      {"space_dimension", 4},
                      {"vertices", 16},
                      {"facets", 8},
                      {"simplices", 48},
                      {"volume", "16"},
                      {"volume_rounded", 16.0}});
  CHECK(shell.read("hull.off").starts_with("4OFF\n16 24 32 8\n"));
  const Json read = Json::parse(shell.output("exact4 info hull.off --json"));
  CHECK((read["cells"] == 8 && read["volume"] == "16" && read["oriented"] == true));
  CHECK(Json::parse(
            shell.output("exact4 hull grid.csv | exact4 info - --json"))["winding_volume"] == "16");
  CHECK(Json::parse(shell.output("exact4 hull hull.off --json -o facts.json; cat facts.json")) ==
        facts);
}

TEST_CASE("hull lists what it found") {
  const Shell shell;
  const auto list = [&](const std::string& what) {
    return shell.output(std::string(square) + "exact4 hull square.txt --list " + what);
  };
  CHECK(list("ids") == "0\n1\n4\n5\n");
  CHECK(list("vertices") == "0 0\n2 0\n0 2\n2 2\n");
  CHECK(list("facets") == "0 1\n0 4\n1 5\n4 5\n");
  CHECK(list("simplices") == "0 1\n4 0\n1 5\n5 4\n");
  CHECK(list("halfspaces") == "0 0 1\n0 1 0\n2 -1 0\n2 0 -1\n");
  CHECK(shell.output("exact4 hull square.txt --list halfspaces | exact4 hull - --halfspaces --list "
                     "vertices") == "0 0\n0 2\n2 0\n2 2\n");
  CHECK(
      shell.output(
          "bash -c 'echo {0,1},{0,1},{0,1},{0,1},{0,1}' | xargs -n1 | exact4 hull - | awk '{ print "
          "NF }' | uniq -c | xargs") == "240 25\n");
}

TEST_CASE("hull tells a flat set, an empty one and an unbounded one by name") {
  const Shell shell;
  const Outcome flat = shell.run("printf '0 0 0\\n1 1 1\\n3 3 3\\n' | exact4 hull -");
  CHECK((flat.status == 0 && flat.out == "0 0 0\n3 3 3\n"));
  CHECK_THAT(flat.err, EXACT4_CONTAINS("flat: it has dimension 1 in R^3"));
  CHECK(Json::parse(shell.output("echo 5 5 5 5 | exact4 hull - --json"))["dimension"] == 0);
  CHECK_THAT(shell.refusal("printf -- '-1 1\\n0 -1\\n' | exact4 hull - --halfspaces"),
             EXACT4_CONTAINS("empty"));
  CHECK_THAT(shell.refusal("printf '0 1 0\\n0 0 1\\n' | exact4 hull - --halfspaces"),
             EXACT4_CONTAINS("unbounded"));
  CHECK_THAT(shell.refusal("exact4 hull - < /dev/null"), EXACT4_CONTAINS("no points"));
}

TEST_CASE("a rounded hull is convex, or is refused") {
  const Shell shell;
  shell.write("cut.ine",
              "H-representation\nbegin\n6 4 integer\n1 3 1 0\n1 -3 -1 0\n1 0 3 1\n1 0 -3 -1\n1 1 0 "
              "3\n1 -1 0 -3\nend\n");
  CHECK(Json::parse(shell.output("exact4 hull cut.ine --json"))["volume"] == "2/7");
  shell.output("exact4 hull cut.ine --round -o cut.stl");
  const Rational volume(
      Json::parse(shell.output("exact4 info cut.stl --json"))["volume"].get<std::string>());
  CHECK(Json::parse(shell.output("exact4 hull cut.stl --json"))["volume"] == volume.to_string());
  CHECK(abs(volume - Rational(2, 7)) < 0x1p-48);
  CHECK_THAT(shell.refusal("printf '1 0\\n1 1\\n1.00000000000000000001 0\\n' | exact4 hull - "
                           "--decimals exact --round",
                           3),
             EXACT4_CONTAINS("from 2 to 1"));
}

TEST_CASE("delaunay's files pass validate, with and without weights") {
  const Shell shell;
  const std::string name = GENERATE("mesh.txt", "mesh.mesh", "mesh.mfem", "mesh.npy");
  shell.output(std::string(grid) + "exact4 delaunay grid.csv -o " + name);
  const Json verdict = Json::parse(shell.output("exact4 validate --delaunay --json " + name));
  CHECK((verdict["valid"] == true && verdict["simplices"] == 16 * 24));
  CHECK(Json::parse(shell.output("exact4 info --json " + name))["volume"] == "16");
  shell.output("exact4 delaunay grid.csv --weights -o " + name +
               " && exact4 validate --delaunay --points grid.csv --weights " + name);
}

TEST_CASE("delaunay lists ids, and says why it refuses") {
  const Shell shell;
  CHECK(shell.output(std::string(square) + "exact4 delaunay square.txt --ids") ==
        "0 2 4\n0 3 2\n1 2 3\n1 5 2\n2 5 4\n");
  CHECK(shell.output("printf 'weight,x,y\\n0,0,0\\n0,2,0\\n-9,1,1\\n0,0,2\\n0,2,2\\n' | exact4 "
                     "delaunay - --weights --ids") == "0 1 4\n0 4 3\n");
  CHECK_THAT(shell.refusal("exact4 delaunay square.txt --weights"),
             EXACT4_CONTAINS("2 to 4 coordinates, not 1"));
  CHECK_THAT(shell.refusal("printf '0 0\\n1 1\\n2 2\\n' | exact4 delaunay -"),
             EXACT4_CONTAINS("flat"));
  CHECK_THAT(
      shell.refusal(
          "exact4 generate small | tr ' ' '\\n' | xargs -n4 | exact4 delaunay - --max-memory 1", 3),
      EXACT4_CONTAINS("--max-memory raises it"));
}

TEST_CASE("a column that may be a coordinate is neither dropped nor taken in silence") {
  const Shell shell;
  const std::string header =
      GENERATE("x,y,elevation", "X,Y,Height", "lon,lat,weight", "x,y,weight");
  shell.write("p.csv", header + "\n0,0,0\n1,0,0\n0,1,0\n0,0,5\n");
  for (const std::string command : {"hull", "delaunay"})
    CHECK_THAT(shell.refusal("exact4 " + command + " p.csv"),
               EXACT4_CONTAINS("--dimension 2 or 3"));
  const auto volume = [&](const std::string& flags) {
    return Json::parse(shell.output("exact4 hull p.csv --json " + flags))["volume"];
  };
  CHECK(volume("--dimension 2") == "1/2");
  CHECK(volume("--dimension 3") == "5/6");
  CHECK(volume("--variables " + header.substr(header.find(',') + 1)) == "5/2");
  CHECK(shell.output("printf 'id,x,y,nx,ny\\n7,0,0,1,0\\n8,1,0,1,0\\n9,0,1,0,1\\n' | exact4 "
                     "delaunay - --ids") == "0 1 2\n");
  CHECK(shell.output("printf '0 0 0\\n1 0 0\\n0 1 0\\n' | exact4 delaunay - --dimension 2 --ids") ==
        "0 1 2\n");
}

TEST_CASE("ids and rounded meshes are what their files claim") {
  const Shell shell;
  CHECK(shell.output(std::string(square) +
                     "exact4 delaunay square.txt --ids -o ids.csv; head -1 ids.csv") == "0,2,4\n");
  CHECK_THAT(shell.refusal("exact4 hull square.txt --list ids -o ids.npy"),
             EXACT4_CONTAINS("only as a table"));
  std::string turned;
  for (int k = 0; k < 9; ++k)
    turned.append(Rational(3 * (k / 3) - 4 * (k % 3), 15).to_string())
        .append(" ")
        .append(Rational(4 * (k / 3) + 3 * (k % 3), 15).to_string()) += '\n';
  shell.write("turned.txt", turned);
  CHECK(
      Json::parse(shell.output(
          "exact4 delaunay turned.txt --round -o m.vtu && exact4 validate m.vtu --delaunay --json"))
          ["valid"] == true);
  CHECK(Json::parse(shell.output(
            "exact4 generate tesseract -o t.npy && exact4 hull t.npy --json"))["facets"] == 8);
}

TEST_CASE("the hull of each convex public polytope has its volume", "[data]") {
  const Shell shell;
  std::istringstream rows(file_bytes(data_folder() + "/meshes/volumes.tsv"));
  int convex = 0;
  std::string file, listed;
  rows >> file >> listed;
  while (rows >> file >> listed) {
    CAPTURE(file);
    const auto is_named = [&](const char* part) { return file.find(part) != std::string::npos; };
    if (std::ranges::any_of(std::array{"Grand_", "tellated", "Quasi", "Gashi"}, is_named)) continue;
    const std::string path = data_folder().append("/meshes/").append(file);
    const double volume =
        Json::parse(shell.output("exact4 hull --json '" + path + "'"))["volume_rounded"];
    CHECK(std::abs(volume / std::stod(listed) - 1) < 1e-4);
    ++convex;
  }
  CHECK(convex == 19);
}

}  // namespace
}  // namespace exact4::test
