#include <tests/support/oracle/oracle.hpp>

#include <cstdlib>
#include <fstream>
#include <sstream>
#include <string>

#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/oracle/scene.hpp>

namespace exact4::test {
namespace {

using oracle::Convex;
using oracle::Matrix;
using oracle::Outcome;

std::vector<std::string> read_lines(const std::string& name) {
  std::ifstream file(cases_folder() + "/queries/" + name);
  std::vector<std::string> lines;
  for (std::string line; std::getline(file, line);) lines.push_back(line);
  REQUIRE(lines.size() == 40);
  return lines;
}

// The library's reader is no part of the oracle.
std::vector<Convex> read_simplices(const std::string& name) {
  std::vector<Convex> simplices;
  for (const std::string& line : read_lines(name)) {
    std::istringstream words(line);
    Matrix points;
    for (std::string word; words >> word;) {
      if (points.empty() || points.back().size() == 4) points.emplace_back();
      const bool decimal = word.find_first_of(".e") != std::string::npos;
      points.back().push_back(decimal ? mpq_class(std::strtod(word.c_str(), nullptr))
                                      : mpq_class(word));
    }
    simplices.emplace_back(points);
  }
  return simplices;
}

TEST_CASE("the oracle gives the recorded reports") {
  const std::string pairing =
      GENERATE("segment-tetrahedron.", "tetrahedron-segment.", "triangle-triangle.");
  const std::string name = pairing + GENERATE("grid", "rational", "rounded", "extreme");
  const auto objects = read_simplices(name + ".objects.txt");
  std::vector<std::string> reports;
  for (const Convex& query : read_simplices(name + ".queries.txt")) {
    std::string& ids = reports.emplace_back();
    for (std::size_t id = 0; id < objects.size(); ++id) {
      if (oracle::meet(query, objects[id])) ids += (ids.empty() ? "" : " ") + std::to_string(id);
    }
  }
  CHECK(reports == read_lines(name + ".report"));
}

TEST_CASE("the oracle gives the recorded first hits") {
  const std::string name =
      std::string("segment-tetrahedron.") + GENERATE("grid", "rational", "rounded", "extreme");
  const auto objects = read_simplices(name + ".objects.txt");
  std::vector<std::string> hits;
  for (const Convex& query : read_simplices(name + ".queries.txt")) {
    std::string& hit = hits.emplace_back("none");
    Rational least = 2;
    for (std::size_t id = 0; id < objects.size(); ++id) {
      const auto contact = oracle::contact(query, objects[id]);
      if (!contact || contact->enter >= least) continue;
      least = contact->enter;
      hit = std::to_string(id) + " " + least.to_string();
    }
  }
  CHECK(hits == read_lines(name + ".first"));
}

TEST_CASE("the oracle reads each kind of shape") {
  const Point origin;
  const Point x{1, 0, 0, 0};
  const Simplex ahead{2 * x, 5 * x};
  CHECK(!oracle::meet(Simplex{origin, x}, ahead));
  CHECK(!oracle::meet(Ray(x, origin), ahead));
  CHECK(oracle::meet(Flat{x, origin}, ahead));
  CHECK(!oracle::meet(Swept(origin, x, 1.5), ahead));
  CHECK(oracle::meet(Swept(origin, x, 2), ahead));
  CHECK(oracle::meet(Swept(7 * x, -1 * x), ahead));
  CHECK(oracle::contact(Ray(origin, 3 * x), ahead) == Contact{Rational(2, 3), Rational(5, 3)});
  CHECK(oracle::contact(Ray(origin, x), Ray(2 * x, 3 * x)) == Contact{2, std::nullopt});
  CHECK(oracle::support(Ray(origin, x), ahead, {3, 1, 1, 1}).value == 15);
  CHECK(oracle::support(Flat{origin, x}, Ray(origin, x), {1, 0, 0, 0}).outcome ==
        Outcome::unbounded);
}

TEST_CASE("the oracle tells proper from improper intersections in the plane") {
  const Convex triangle(Matrix{{0, 0}, {4, 0}, {0, 4}});
  CHECK(!oracle::meet_improperly(triangle, triangle));
  CHECK(!oracle::meet_improperly(triangle, Matrix{{0, 0}, {4, 0}, {0, -4}}));
  CHECK(!oracle::meet_improperly(triangle, Matrix{{5, 5}, {6, 5}}));
  CHECK(oracle::meet_improperly(triangle, Matrix{{0, 0}, {4, 0}, {3, 3}}));
  CHECK(oracle::meet_improperly(triangle, Matrix{{0, 0}, {2, 0}, {0, -4}}));
  CHECK(oracle::meet_improperly(Matrix{{0, 0}, {1, 0}, {2, 0}}, Matrix{{0, 0}, {1, 0}, {3, 0}}));
  CHECK(!oracle::meet_improperly(Matrix{{0, 0}, {1, 0}, {2, 0}}, Matrix{{0, 0}, {2, 0}, {3, 0}}));
}

TEST_CASE("in every family and dimension, shapes often meet and often miss") {
  const Family family = GENERATE(from_range(all_families()));
  const int dimension = GENERATE(range(2, 7));
  CAPTURE(family, dimension);
  const std::vector<Form> forms = all_forms(dimension);
  Random random(dimension);
  const int total = rounds(40);
  int met = 0;
  for (int round = 0; round < total; ++round) {
    Scene scene(family, round, {.dimension = dimension});
    const AnyShape first = scene.any_shape(random.pick(forms));
    const AnyShape second = scene.any_shape(random.pick(forms));
    const bool meet = oracle::meet(first.view(), second.view());
    REQUIRE(meet == oracle::meet(second.view(), first.view()));
    met += meet ? 1 : 0;
  }
  CHECK(met >= total / 20);
  CHECK(total - met >= total / 20);
}

}  // namespace
}  // namespace exact4::test
