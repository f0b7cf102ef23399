#pragma once

#include <cmath>
#include <random>
#include <sstream>
#include <string>

#include <tests/algebra/sturm.hpp>
#include <tests/predicates/motion_oracle.hpp>

// Seeded moving pairs, most of them degenerate or nearly so.
namespace exact4::test {

inline Coordinates parse(const std::string& text) {
  std::istringstream words(text);
  Coordinates at;
  for (Rational& value : at) {
    std::string word;
    words >> word;
    value = Rational(word);
  }
  return at;
}

inline std::string text_of(const Coordinates& at) {
  std::string text;
  for (const Rational& value : at) text += value.to_string() + ' ';
  return text;
}

inline double uniform(std::mt19937_64& random) {
  return std::ldexp(static_cast<double>(random() >> 11), -52) - 1;
}

/// Points of a small grid that span at most a line, a plane or space, in any direction.
inline Coordinates on_grid(std::mt19937_64& random) {
  const int dimension = std::min(3, draw(random, 1, 4));
  const int reach = dimension == 1 ? 9 : draw(random, 1, 3);
  Coordinates at;
  for (int i = 0; i < 24; ++i) at[i] = i % 3 < dimension ? draw(random, 0, reach) : 0;
  for (int shear = draw(random, 0, 3); shear > 0; --shear) {
    const int from = draw(random, 0, 2);
    const int to = (from + draw(random, 1, 2)) % 3;
    for (int i = 0; i < 24; i += 3) at[i + to] += at[i + from];
  }
  return at;
}

/// The grid's degeneracies, missed by anything from a few bits to far less than a double's last.
inline Coordinates nudged(std::mt19937_64& random) {
  Coordinates at = on_grid(random);
  const Rational step = two_to(-draw(random, 20, 60));
  for (int i = draw(random, 1, 8); i > 0; --i)
    at[draw(random, 0, 23)] += draw(random, -2, 2) * step;
  return at;
}

/// The grid under a random linear map, as a program that rounds would compute it.
inline Coordinates rounded(std::mt19937_64& random) {
  const Coordinates grid = on_grid(random);
  Coordinates at;
  for (int axis = 0; axis < 3; ++axis) {
    const std::array row{uniform(random), uniform(random), uniform(random)};
    for (int i = 0; i < 24; i += 3) {
      double sum = 0;
      for (int k = 0; k < 3; ++k) sum += row[k] * grid[i + k].to_double();
      at[i + axis] = sum;
    }
  }
  return at;
}

/// Rounding to doubles would break the grid's degeneracies, or merge its points.
inline Coordinates fractional(std::mt19937_64& random) {
  Coordinates at = on_grid(random);
  const Rational offset = two_to(draw(random, 0, 60)) / 7;
  for (Rational& value : at) value = value / 3 + offset;
  return at;
}

/// Each axis has its own scale, up to and beyond the range of doubles.
inline Coordinates extreme(std::mt19937_64& random) {
  constexpr std::array exponents{-1200, -1074, -530, -350, -251, 0, 249, 340, 520, 1021, 1200};
  Coordinates at = on_grid(random);
  for (int axis = 0; axis < 3; ++axis) {
    const Rational scale = two_to(exponents[random() % exponents.size()]);
    for (int i = axis; i < 24; i += 3) at[i] = (at[i] - 2) * scale;
  }
  return at;
}

inline Coordinates generic(std::mt19937_64& random) {
  Coordinates at;
  for (Rational& value : at) value = uniform(random);
  return at;
}

}  // namespace exact4::test
