#include <exact4/render/cad_picture.hpp>

#include <exact4/io/polynomial_text.hpp>
#include <exact4/kernel/error.hpp>
#include <tests/support/catch.hpp>

namespace exact4 {
namespace {

int occurrences(const std::string& text, const std::string& part) {
  int count = 0;
  for (auto at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) ++count;
  return count;
}

TEST_CASE("A picture has one element for each cell") {
  const Cad cad(std::vector{parse_polynomial("x^2 + y^2 - 1")}, 2);
  const std::string picture = to_svg(cad);
  CHECK(occurrences(picture, "<polygon") == 5);
  CHECK(occurrences(picture, "<polyline") == 6);
  CHECK(occurrences(picture, "<circle") == 2);
  CHECK(occurrences(picture, "cell 6, dimension 2, signs -<") == 1);

  const std::string half = to_svg(cad, {}, PictureWindow{0, 2, -1, 1});
  CHECK(occurrences(half, "<circle") == 1);
  CHECK(occurrences(half, R"(cx="360" cy="360")") == 1);
}

TEST_CASE("A picture needs a plane and a window") {
  const std::vector line{parse_polynomial("x - 10^400")};
  CHECK_THROWS_AS(to_svg(Cad(line, 3)), ArgumentError);
  CHECK_THROWS_AS(to_svg(Cad(line, 2)), ArgumentError);
  CHECK_THROWS_AS(to_svg(Cad(line, 2), {}, PictureWindow{1, 1, 0, 1}), ArgumentError);
  CHECK(occurrences(to_svg(Cad(line, 2), {}, PictureWindow{0, 1, 0, 1}), "<polygon") == 1);
}

}  // namespace
}  // namespace exact4
