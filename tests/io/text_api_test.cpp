#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include <exact4/io/cad_text.hpp>
#include <exact4/io/column_names.hpp>
#include <exact4/io/number_text.hpp>
#include <exact4/io/polynomial_text.hpp>
#include <exact4/io/write.hpp>
#include <exact4/kernel/error.hpp>
#include <tests/support/catch.hpp>

namespace exact4 {
namespace {

using Texts = std::vector<std::string>;

TEST_CASE("one number is read and printed as the commands do", "[text]") {
  const Shapes tenth(1, {0.1, 0, 0, 0});
  CHECK(parse_number("0.1") == Rational(1, 10));
  CHECK(parse_number("0.1", {.input = tenth}) == 0.1);
  CHECK_THROWS_AS(parse_number("1/0"), ArgumentError);
  CHECK_THROWS_AS(parse_number("12345", {.max_digits = 4}), LimitError);
  CHECK(to_decimal(0.1) == "0.1");
  CHECK(to_decimal(HUGE_VAL) == "inf");
  CHECK(to_decimal(sqrt(Algebraic(2))) == "1.4142135623730951");
  CHECK(to_decimal(parse_number("-2e-400") / 3) == "-6.6666666666666667e-401");
}

TEST_CASE("a system of polynomials names its variables, and its cells print", "[text]") {
  CHECK(parse_polynomials(Texts{"x1", "x3"}).variables == Texts{"x1", "x2", "x3"});
  CHECK(parse_polynomials(Texts{"b"}, Texts{"a", "b", "c"}).variables.size() == 3);
  CHECK_THROWS_AS(parse_polynomials(Texts{"x1", "y"}), ArgumentError);

  const PolynomialSystem system = parse_polynomials(Texts{"x - 1"});
  const Cad cad(system.polynomials, 1);
  const std::vector<std::size_t> root{1};
  const CadText text{system.variables};
  CHECK(text.cells(cad, root) == Texts{"1\t0\t0"});
  CHECK(text.summary(cad) == "-\t0\t1\n0\t1\t0\n+\t0\t1\n");
  CHECK_THROWS_AS(CadText().cells(cad, root), ArgumentError);
  CHECK_THROWS_AS(text.cells(cad, root, std::vector<std::vector<SampleCoordinate>>(1)),
                  ArgumentError);
}

TEST_CASE("names choose the columns of a table in memory, and the format of a file", "[text]") {
  const std::vector<TableColumn> columns{{"name", true}, {"z"}, {"y"}, {"x"}};
  CHECK(coordinate_columns(columns) ==
        std::vector<std::optional<std::size_t>>{3, 2, 1, std::nullopt});
  CHECK_THROWS_AS(coordinate_columns(columns, {.points = 2, .dimension = 3}), ArgumentError);
  CHECK(output_format("a.OFF") == "4OFF");
  CHECK(output_format("-") == "table");
  CHECK_THROWS_AS(output_format("a.png"), FileError);
}

}  // namespace
}  // namespace exact4
