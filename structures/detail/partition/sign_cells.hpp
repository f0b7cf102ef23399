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

/// Finds the sign cells of up to seven polynomials that a simplex or flat may cross, from Bernstein
/// coefficients on ever smaller parts of it.
class SignCellFinder {
 public:
  /// For shapes of so many points.
  SignCellFinder(std::span<const Polynomial> polynomials, std::size_t point_count);

  /// Empty exactly if the shape lies in a zero set. Needs the default floating-point mode.
  CellSet cells_of(const Shape& shape) const;

 private:
  /// The places of one polynomial's coefficients among those of all.
  struct BernsteinForm {
    Polynomial polynomial;
    std::size_t start;
    std::vector<std::vector<int>> indices;
    std::vector<double> multinomials;
    std::array<std::size_t, 5> corners;
    /// By the vertices i < j of an edge, at [j][i].
    std::array<std::array<Halving, 4>, 5> halvings;
  };
  struct Subsimplex;

  bool expand(const BernsteinForm& form, const Shape& shape, std::span<double> coefficients) const;
  void search(const Subsimplex& part, int depth, CellSet& cells) const;

  std::size_t point_count_;
  std::size_t coefficient_count_ = 0;
  std::vector<BernsteinForm> forms_;
  std::vector<CellSet> positive_cells_;  // By polynomial.
  CellSet all_cells_;
};

}  // namespace exact4::detail::partition
