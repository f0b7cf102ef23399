#pragma once

#include <gmpxx.h>

#include <vector>

namespace exact4::detail {

/// A vector whose dimension is known only at run time.
using IntegerList = std::vector<mpz_class>;

mpz_class dot(const IntegerList& left, const IntegerList& right);

/// The non-negative sums of `rays`, plus any sums of `lines`.
struct Cone {
  std::vector<IntegerList> rays;
  std::vector<IntegerList> lines;
};

/// The vectors of R^dimension whose product with every vector of `cone` is at least 0, by the
/// double description method. No generator of the result is redundant. `cone` has at most 128 rays.
Cone dual_cone(const Cone& cone, std::size_t dimension);

}  // namespace exact4::detail
