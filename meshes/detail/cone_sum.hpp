#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include <gmpxx.h>

#include <exact4/kernel/mesh.hpp>
#include <exact4/kernel/numbers/detail/fraction_sum.hpp>
#include <exact4/kernel/numbers/detail/integer_vector.hpp>

namespace exact4::detail {

/// Adds up exact volumes of cones over tetrahedra; or over triangles in R^3, or segments in R^2.
class ConeSum {
 public:
  explicit ConeSum(std::span<const Point> vertices, int dimension = 4);

  /// Adds the signed volume of the cone over `dimension` corners: positive if they face away from
  /// `apex`.
  void add(const std::uint32_t* corners, std::uint32_t apex);
  /// The sum so far, which then starts again from zero.
  mpq_class take() { return sum_.take(); }

 private:
  int dimension_;
  std::vector<Homogeneous<4>> vertices_;
  FractionSum sum_;
  std::array<IntegerVector<4>, 4> rows_;
  IntegerVector<4> normal_;
  std::array<mpz_class, 6> minors_;
  mpz_class numerator_, denominator_;
};

/// Reverses each set of a boundary's simplices whose cone from its first vertex has a negative
/// volume. `set_of` gives each simplex's set, by any labels.
void turn_outward(Mesh& boundary, std::span<const std::uint32_t> set_of);

}  // namespace exact4::detail
