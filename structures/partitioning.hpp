#pragma once

#include <vector>

#include <exact4/algebra/polynomial.hpp>
#include <exact4/kernel/numbers/sign.hpp>
#include <exact4/kernel/shapes.hpp>
#include <exact4/structures/index.hpp>

namespace exact4 {

/// The points at which each polynomial has a given sign. It is open, and may be disconnected.
struct SignCell {
  /// One for each polynomial; none is zero.
  std::vector<Sign> signs;
  /// Ascending. No shape that meets the cell is missing. For points the list is exact; other shapes
  /// may also be listed if they pass close to the cell.
  std::vector<Id> shapes;
};

/// The product of the polynomials is a partitioning polynomial.
struct Partitioning {
  /// With coprime integer coefficients. Each about halves all the cells of those before it.
  std::vector<Polynomial> polynomials;
  /// One for each choice of signs: bit j of its position is set if polynomial j is positive.
  std::vector<SignCell> cells;
  /// Exactly the shapes that lie wholly in a polynomial's zero set, and so in no cell. Ascending.
  std::vector<Id> in_zero_set;
  /// The longest list over the mean list: 1 is perfect. It is 1 too if all lists are empty.
  double imbalance = 1;
};

/// Divides R^4 by polynomials of at most this degree, so that the cells share the shapes evenly.
/// The degree is from 1 to 4, and a higher one gives more polynomials. The shapes are simplices or
/// flats of any dimension. `threads` does not change the result; 0 means all.
/// Throws ArgumentError for another degree or kind, and LimitError for more than 2^31 shapes.
Partitioning partition_space(const Shapes& shapes, int degree, unsigned threads = 0);

}  // namespace exact4
