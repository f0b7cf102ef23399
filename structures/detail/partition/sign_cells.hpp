#pragma once

#include <array>
#include <bitset>
#include <optional>
#include <span>
#include <vector>

#include <exact4/algebra/polynomial.hpp>
#include <exact4/kernel/shape.hpp>
#include <exact4/structures/detail/partition/halving.hpp>

namespace exact4::detail::partition {

/// Bit j of a cell's number is set where polynomial j is positive.
using CellSet = std::bitset<128>;

/// Finds the sign cells of up to seven polynomials that a simplex or flat may cross. On a simplex,
/// a polynomial lies between its least and greatest Bernstein coefficients. The shape is halved
/// until those tell the signs, or down to a fixed depth, where all cells not yet ruled out are
/// listed. So the result may have too many cells, but never too few.
class SignCellFinder {
 public:
  /// For shapes of so many points.
  SignCellFinder(std::span<const Polynomial> polynomials, std::size_t point_count);

  /// Empty exactly if the shape lies in a zero set. Needs the default floating-point mode.
  CellSet cells_of(const Shape& shape) const;

 private:
  /// Where one polynomial's Bernstein coefficients lie among those of all, and how to halve them.
  struct BernsteinForm {
    Polynomial polynomial;
    std::size_t start;
    std::vector<std::vector<int>> indices;
    std::vector<double> multinomials;
    /// The places of the coefficients that are its values at the vertices.
    std::array<std::size_t, 5> corners;
    /// By the vertices i < j of an edge, at [j][i].
    std::array<std::array<Halving, 4>, 5> halvings;
  };
  struct Subsimplex;

  /// Writes the coefficients on the whole shape, scaled to at most 1. False if they are all zero.
  bool expand(const BernsteinForm& form, const Shape& shape, std::span<double> coefficients) const;
  void search(const Subsimplex& part, int depth, CellSet& cells) const;

  std::size_t point_count_;
  std::size_t coefficient_count_ = 0;
  std::vector<BernsteinForm> forms_;
  std::vector<CellSet> positive_cells_;  // By polynomial.
  CellSet all_cells_;
};

}  // namespace exact4::detail::partition
