#include <tests/support/catch.hpp>

#include <algorithm>
#include <random>

#include <exact4/io/polynomial_text.hpp>
#include <exact4/io/range_text.hpp>
#include <exact4/structures/satisfy.hpp>

namespace exact4 {
namespace {

bool has_relation(Sign sign, Relation relation) {
  return Range(static_cast<int>(sign), relation).contains({});
}

TEST_CASE("A formula is satisfied just if a cell of the whole decomposition satisfies it") {
  const std::vector<std::string> texts{"x^2 + y^2 + z - 2", "x*y - 1", "z^2", "y^3 - x", "x - y"};
  const std::vector<Polynomial> polynomials = parse_polynomials(texts).polynomials;
  const Cad cad(polynomials, 3);
  std::mt19937 random(5);
  int satisfied = 0;
  for (int round = 0; round < 150; ++round) {
    std::vector<Relation> relations(5);
    for (Relation& relation : relations) relation = static_cast<Relation>(random() % 6);
    const auto atom = [&](std::size_t k) { return Range(polynomials[k], relations[k]); };
    const auto holds_in = [&](std::size_t cell) {
      const auto is = [&](std::size_t k) { return has_relation(cad.signs(cell)[k], relations[k]); };
      return is(0) && is(1) && !(is(2) && is(3)) && is(4) && (is(2) || !is(0));
    };
    bool has_cell = false;
    for (std::size_t cell = 0; cell < cad.cell_count(); ++cell)
      has_cell = has_cell || holds_in(cell);
    const auto point =
        satisfy(atom(0) & atom(1) & ~(atom(2) & atom(3)) & atom(4) & (atom(2) | ~atom(0)), 3);
    REQUIRE(point.has_value() == has_cell);
    if (point) CHECK(holds_in(cad.locate(*point)));
    satisfied += has_cell ? 1 : 0;
  }
  CHECK((satisfied > 30 && satisfied < 140));
}

TEST_CASE("The order in which the variables are given does not decide the work") {
  const std::string formula =
      "p>=2 and q>=2 and r>=2 and s>=2 and t>=0 and u>=0 and v>=0 and w>=3 and "
      "p*t+q*u+r*v=s*w and t+u+v>2*w";
  std::vector<std::string> names = variables_of(formula);
  CHECK(names == std::vector<std::string>{"p", "q", "r", "s", "t", "u", "v", "w"});
  for (int turn = 0; turn < 8; ++turn) {
    const Range range = parse_range(formula, names);
    std::vector<Rational> point;
    for (const Algebraic& coordinate :
         satisfy(range, 8, {.budget = 5'000'000}).value_or(std::vector<Algebraic>())) {
      point.push_back(coordinate.to_rational().value_or(0));
    }
    CHECK(range.contains(point));
    std::ranges::rotate(names, names.begin() + 3);
  }
}

}  // namespace
}  // namespace exact4
