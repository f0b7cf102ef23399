#include <nlohmann/json.hpp>
#include <set>

#include <exact4/algebra/cad.hpp>
#include <tests/cli/program.hpp>
#include <tests/support/cad_cases.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>

namespace exact4::test {
namespace {

/// Reads the printed sample back, which fails unless each interval holds just one root.
std::vector<Algebraic> sample_of(const nlohmann::json& cell,
                                 const std::vector<std::string>& names) {
  std::vector<Algebraic> point;
  for (const nlohmann::json& coordinate : cell.at("sample")) {
    const auto text = [&](const char* key) { return coordinate.at(key).get<std::string>(); };
    const Polynomial polynomial =
        parse_polynomial(text("polynomial"), {&names.at(point.size()), 1});
    point.emplace_back(polynomial.to_univariate(), Rational(text("low")), Rational(text("high")));
  }
  return point;
}

TEST_CASE("cad prints the sign vectors that QEPCAD finds, with samples that read back") {
  const Shell shell;
  for (const CadCase& row : read_cad_cases(cases_folder() + "/cad.tsv")) {
    CAPTURE(row.name);
    std::string command = "exact4 cad --json --variables ";
    for (const std::string& name : row.variables) command += name + ',';
    command.pop_back();
    for (const Polynomial& p : row.polynomials) command += " '" + p.to_string(row.variables) + "'";
    const nlohmann::json cells = nlohmann::json::parse(shell.output(command)).at("cells");
    const Cad cad(row.polynomials, row.variables.size());
    REQUIRE(cells.size() == cad.cell_count());
    std::set<std::string> found;
    for (std::size_t cell = 0; cell < cells.size(); ++cell) {
      found.insert(cells[cell].at("signs").get<std::string>());
      REQUIRE(cells[cell].at("dimension") == cad.dimension(cell));
      if (cell % 5 == 0) REQUIRE(cad.locate(sample_of(cells[cell], row.variables)) == cell);
    }
    CHECK(found == std::set(row.expected.begin(), row.expected.end()));
  }
}

TEST_CASE("cad keeps the order of polynomials that start with a minus sign") {
  const Shell shell;
  CHECK(shell.output("exact4 cad -x x^2 -x^2 -1") ==
        "0\t1\t++--\t-1\n1\t0\t000-\t0\n2\t1\t-+--\t1\n");
  CHECK(shell.output("exact4 cad -x2 --locate -3,-1/2 --no-samples") == "0\t2\t+\n");
}

TEST_CASE("cad locates points, lists strata, counts cells and finds a point") {
  const Shell shell;
  const std::string circle = "exact4 cad --variables a,b 'a^2 + b^2 - 1' ";
  CHECK(shell.output(circle + "--locate 3/5,4/5 --locate 0,0") == "7\t1\t0\t0\t1\n6\t2\t-\t0\t0\n");
  CHECK(shell.output(circle + "--strata --no-samples") ==
        "2\t0\t0\t()\n5\t1\t0\t(a)\n7\t1\t0\t(a)\n10\t0\t0\t()\n");
  CHECK(shell.output(circle + "--summary") == "-\t0\t0\t1\n0\t2\t2\t0\n+\t0\t4\t4\n");
  const auto json = [&](const std::string& command) {
    return nlohmann::json::parse(shell.output(command + " --json"));
  };
  CHECK(json(circle + "--summary")["cell_counts"]["0"].dump() == "[2,2,0]");
  CHECK(json(circle + "--strata")["cells"][1]["free"].dump() == R"(["a"])");
  CHECK(json("exact4 cad x^2+1 --strata")["cells"].dump() == "[]");
  CHECK(json(circle + "a-2 --find -0,0+")["point"].is_null());
  CHECK(shell.output(circle + "a-2 --find -0,0+") == "none\n");
  CHECK(shell.output("exact4 cad x^2-2 x --find 0,+ --round") == "1.4142135623730951\n");
  CHECK(json("exact4 cad x^2-2 x --find 0,+ --round")["point"][0]["low"] == "1.414213562373095");
}

TEST_CASE("cad gives a coordinate of high degree over those before it") {
  const Shell shell;
  const std::string command = "exact4 cad x^2-2 y^2-x --strata --sample-degree ";
  CHECK_THAT(shell.output(command + "4"), EXACT4_CONTAINS("root of y^4 - 2 in"));
  CHECK_THAT(shell.output(command + "3"), EXACT4_CONTAINS("root of y^2 - x in"));
  CHECK_THAT(shell.output(command + "3 --round"), EXACT4_CONTAINS("\t1.189207115002721\n"));
}

TEST_CASE("cad rounds no coordinate to infinity") {
  const Shell shell;
  for (const std::string mode : {"", "--json", "--sample-degree 0", "--sample-degree 0 --json",
                                 "--find 0,0", "--find 0,0 --json"}) {
    CAPTURE(mode);
    const Outcome outcome = shell.run("exact4 cad x^2-2 y^2-10^800*x --round " + mode);
    CHECK(outcome.status == 0);
    CHECK(outcome.out.find("inf") == std::string::npos);
    CHECK_THAT(outcome.out, EXACT4_CONTAINS("1.414213562373095"));
    CHECK_THAT(outcome.err, EXACT4_CONTAINS("printed exactly"));
  }
}

TEST_CASE("cad prints the same on any number of threads") {
  const Shell shell;
  const std::string command = "exact4 cad x^2+y^2+z^2-3 x*y*z-1 z^2-x --json --threads ";
  CHECK(shell.output(command + "1") == shell.output(command + "3"));
}

TEST_CASE("cad draws a plane") {
  const Shell shell;
  CHECK(shell.output(
            "exact4 cad x^2+y^2-1 --svg a.svg -o cells && grep -c '<title>' a.svg cells || true") ==
        "a.svg:13\ncells:0\n");
  CHECK(shell.output("exact4 cad x^2+y^2-1 --svg - --window 0,2,-1,1 | tail -n 1") == "</svg>\n");
  CHECK_THAT(shell.refusal("exact4 cad z --svg b.svg"), EXACT4_CONTAINS("two variables"));
  CHECK_THAT(shell.refusal("exact4 cad y --svg b -o ./b"), EXACT4_CONTAINS("same file"));
  CHECK_THAT(shell.refusal("exact4 cad y --svg a.svg --window 1,0,0,1"), EXACT4_CONTAINS("window"));
  CHECK(shell.output("grep -c '<title>' a.svg") == "13\n");
}

TEST_CASE("cad satisfies a formula, or says that nothing does") {
  const Shell shell;
  CHECK(shell.output("exact4 cad --satisfy 'b = 3 and not (a != 2*b or a < 0)'") == "3\t6\n");
  CHECK(shell.output("exact4 cad --satisfy 'b = 3 and a = 2*b' --variables a,b") == "6\t3\n");
  CHECK(shell.output("exact4 cad --satisfy 'y = 1e1 and x = 2'") == "2\t10\n");
  CHECK(shell.output("exact4 cad --satisfy '-x^2 > 0 or x < x'") == "none\n");
  CHECK_THAT(shell.refusal("exact4 cad x --satisfy 'x > 0'"), EXACT4_CONTAINS("either"));
  CHECK_THAT(shell.refusal("exact4 cad --satisfy 'pi < 3'"), EXACT4_CONTAINS("no constant"));
  CHECK_THAT(shell.refusal("exact4 cad --satisfy 'xy < x*y'"), EXACT4_CONTAINS("no product"));
  CHECK_THAT(shell.refusal("exact4 roots"), EXACT4_CONTAINS("POLYNOMIAL"));
}

TEST_CASE("cad names its budget, and says what else is wrong") {
  const Shell shell;
  for (const std::string mode : {"", " --find 0,0"}) {
    CHECK_THAT(shell.refusal("exact4 cad x^2+y^2+z^2-3 x*y*z-1 --budget 100" + mode, 3),
               EXACT4_CONTAINS("budget of 100 steps; --budget raises it"));
  }
  CHECK_THAT(shell.refusal("exact4 cad --variables x,y"), EXACT4_CONTAINS("POLYNOMIAL"));
  CHECK_THAT(shell.refusal("exact4 cad --variables x,y x+z"), EXACT4_CONTAINS("column 3"));
  CHECK_THAT(shell.refusal("exact4 cad --variables x,x x"), EXACT4_CONTAINS("twice"));
  CHECK_THAT(shell.refusal("exact4 cad x x2"), EXACT4_CONTAINS("not both"));
  CHECK_THAT(shell.refusal("exact4 cad y --locate 1"), EXACT4_CONTAINS("2 numbers"));
  CHECK_THAT(shell.refusal("exact4 cad x y --find +"), EXACT4_CONTAINS("2 polynomials"));
  CHECK_THAT(shell.refusal("exact4 cad x --summary --strata"), EXACT4_CONTAINS("only one"));
}

}  // namespace
}  // namespace exact4::test
