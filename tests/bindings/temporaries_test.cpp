#include <type_traits>
#include <vector>

#include <exact4/exact4.hpp>
#include <tests/support/catch.hpp>

namespace exact4::test {
namespace {

/// Whether it outlives the object that it came from.
template <class Result>
constexpr bool owns = !std::is_reference_v<Result> && !std::ranges::borrowed_range<Result>;

template <class Object>
const Object temporary();  // NOLINT(readability-const-return-type)

TEST_CASE("what a temporary hands out owns its elements") {
  STATIC_REQUIRE(owns<decltype(temporary<Point>().to_doubles())>);
  STATIC_REQUIRE(owns<decltype(temporary<Shapes>().to_doubles())>);
  STATIC_REQUIRE(owns<decltype(temporary<Polynomial>().terms())>);
  STATIC_REQUIRE(owns<decltype(temporary<RootSet<Root>>().list())>);
  STATIC_REQUIRE(owns<decltype(temporary<Cad>().polynomials())>);
  STATIC_REQUIRE(owns<decltype(temporary<Cad>().signs(0))>);
  STATIC_REQUIRE(owns<decltype(temporary<Index>().objects())>);
  STATIC_REQUIRE(owns<decltype(temporary<Arrangement>().tetrahedra())>);
  STATIC_REQUIRE(owns<decltype(temporary<Solid>().tetrahedra())>);
  STATIC_REQUIRE(owns<decltype(temporary<Overlay>().operands())>);
  STATIC_REQUIRE(owns<decltype(temporary<Overlay>().arrangement())>);
  STATIC_REQUIRE(owns<decltype(temporary<FileError>().file())>);
  STATIC_REQUIRE(owns<decltype(temporary<FileError>().cause())>);
}

TEST_CASE("a loop over a temporary's terms reads them, whatever is allocated meanwhile") {
  std::vector<Rational> coefficients;
  for (const auto& term : parse_polynomial("3*x^2 - y/7 + 5").terms()) {
    const Polynomial other = parse_polynomial("11*x^2 + 12*y + 13");
    coefficients.push_back(term.coefficient);
  }
  CHECK(coefficients == std::vector<Rational>{3, Rational(-1, 7), 5});
  const auto coordinates = Shapes(1, {1, 2, 3, 4}).to_doubles();
  const Shapes other(1, {5, 6, 7, 8});
  CHECK(std::vector(coordinates.begin(), coordinates.end()) == std::vector<double>{1, 2, 3, 4});
}

}  // namespace
}  // namespace exact4::test
