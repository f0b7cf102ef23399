#include <exact4/io/polynomial_text.hpp>

#include <string>
#include <vector>

#include <exact4/kernel/error.hpp>
#include <exact4/structures/point_set.hpp>
#include <tests/support/catch.hpp>

namespace exact4 {
namespace {

std::string reread(const std::string& text) { return parse_polynomial(text).to_string(); }

template <class Failure = ArgumentError>
bool refused(const std::string& text, const std::string& place, const std::string& cause) {
  try {
    parse_polynomial(text);
  } catch (const Failure& error) {
    const std::string message = error.what();
    return message.starts_with("column " + place + " of") && message.find(cause) != message.npos;
  }
  return false;
}

TEST_CASE("Polynomials are read with the usual precedence") {
  CHECK(reread("x^2*y - 3/2*(z+1)") == "x^2*y - 3/2*z - 3/2");
  CHECK(reread("-x**2") == "-x^2");
  CHECK(reread("-2^2") == "-4");
  CHECK(reread("2^3^2") == "512");
  CHECK(reread("3/2^2") == "3/4");
  CHECK(reread("x^4/2") == "1/2*x^4");
  CHECK(reread("1/2/3 - -x * -y") == "-x*y + 1/6");
  CHECK(reread(" x - y - z\n") == "x - y - z");
  CHECK(reread("(x+1)^(1+1) - 0^0") == "x^2 + 2*x");
  CHECK(reread("x1*x4") == "x*w");
  CHECK(reread("x12 - x1") == "-x1 + x12");
}

TEST_CASE("Numbers in a polynomial have their face value") {
  CHECK(reread("x^2 - 0.6*x + 0.09") == "x^2 - 3/5*x + 9/100");
  CHECK(reread("1e-3-1") == "-999/1000");
  CHECK(reread("1e999 * 1e-998") == "10");
  CHECK(reread("0x1.8p-1*x + 0x1e+1") == "3/4*x + 31");
  CHECK(reread("123456789012345678901234567890") == "123456789012345678901234567890");
}

TEST_CASE("A decimal that spells a coordinate of the input is that coordinate") {
  const Shapes input{Point{0.1, -0.7, 0, 0x1p60}, Point{Rational(3, 10), 1e-3, 0, 0}};
  const auto number = [&](const char* text, Decimals decimals = Decimals::nearest) {
    return parse_polynomial(text, {}, {.decimals = decimals, .input = input});
  };
  CHECK(number("0.1") == 0.1);
  CHECK(number("-1.0e-1") == -0.1);
  CHECK(number("0.7") == 0.7);
  CHECK(number("0.001") == 1e-3);
  CHECK(number("0.2") == Rational(1, 5));
  CHECK(number("0.3") == Rational(3, 10));
  CHECK(number("1/10") == Rational(1, 10));
  CHECK(number("1152921504606846977") == Rational(0x1p60) + 1);
  CHECK(number("1e-400") == number("1/10^400"));
  CHECK(number("2^(0.1*20) * 0.1") == 4 * 0.1);
  CHECK(number("0.1", Decimals::exact) == Rational(1, 10));
}

TEST_CASE("The input's coordinates are found however many are asked for") {
  PointSet points;
  Mesh mesh;
  for (int k = 0; k < 300; k += 3) {
    points.push_back(std::vector<Rational>{-k / 7.0, Rational(k + 1, 7)});
    mesh.vertices.emplace_back(0, 0, Rational(k + 1, 7), (k + 2) / 7.0);
  }
  InputCoordinates input = points;
  input.add(mesh);
  for (int k = 0; k < 400; ++k) {
    CHECK(input.holds(k / 7.0) == (k < 300 && (k % 3 != 1 || k % 7 == 0)));
  }
  CHECK_FALSE(InputCoordinates().holds(0));
}

TEST_CASE("Declared names replace the usual ones") {
  const std::vector<std::string> names{"y", "speed_2", "e"};
  const Polynomial p = parse_polynomial("speed_2^2 + 2*e - y", names);
  CHECK(p.to_string() == "y^2 - x + 2*z");
  CHECK(parse_polynomial(p.to_string(names), names) == p);
  CHECK_THROWS_AS(parse_polynomial("x", names), ArgumentError);
  CHECK_THROWS_AS(parse_polynomial("a", std::vector<std::string>{"a", "a"}), ArgumentError);
  CHECK_THROWS_AS(parse_polynomial("1", std::vector<std::string>{"2a"}), ArgumentError);
}

TEST_CASE("A bad polynomial is refused with its column") {
  CHECK(refused("", "1", "found the end"));
  CHECK(refused("x + ", "5", "found the end"));
  CHECK(refused("y + 2x", "5", "a product needs *"));
  CHECK(refused("x y", "3", "expected one of"));
  CHECK(refused("(x+1)(x-1)", "6", "a product needs *"));
  CHECK(refused("x = 1", "3", "a - (b)"));
  CHECK(refused("x\u00b2", "2", "ASCII"));
  CHECK(refused("\u2212x", "1", "ASCII"));
  CHECK(refused("sqrt(2)*x", "1", "no functions"));
  CHECK(refused("1 + (x", "7", "closes column 5"));
  CHECK(refused("x/y", "2", "divisor"));
  CHECK(refused("x/(1-1)", "2", "division by zero"));
  CHECK(refused("x^-1", "3", "exponent"));
  CHECK(refused("x^(1/2)", "3", "exponent"));
  CHECK(refused("2^x", "3", "exponent"));
  CHECK(refused("x + t", "5", "is not one of"));
  CHECK(refused("x0", "1", "is not one of"));
  CHECK(refused("nan", "1", "is not one of"));
  CHECK(refused("x + x2", "5", "not both"));
  CHECK(refused<LimitError>("1e9999999", "1", "digits"));
  CHECK(refused<LimitError>("x^99999999999", "3", "limit of 65536"));
  CHECK(refused<LimitError>("x257", "1", "256 variables"));
  CHECK(refused<LimitError>("x99999999999999999999999", "1", "256 variables"));
  CHECK(refused<LimitError>("(x+y+z+1)^9999", "11", "MiB"));
  CHECK(refused<LimitError>(std::string(100000, '('), "202", "200 levels"));
}

}  // namespace
}  // namespace exact4
