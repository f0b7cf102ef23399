#include <mutex>
#include <span>

#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/numbers/detail/fraction_sum.hpp>
#include <exact4/kernel/numbers/detail/integer_vector.hpp>
#include <exact4/meshes/detail/hull/body.hpp>
#include <exact4/meshes/detail/hull/integer_rows.hpp>

namespace exact4::detail::convex {
namespace {

/// By Bareiss's elimination, in place. Returns the magnitude.
const mpz_class& spanned_volume(std::vector<IntegerList>& matrix) {
  const std::size_t order = matrix.size();
  for (std::size_t step = 0; step + 1 < order; ++step) {
    const auto pivot = std::find_if(matrix.begin() + step, matrix.end(),
                                    [&](const IntegerList& row) { return row[step] != 0; });
    if (pivot == matrix.end()) return matrix[step][step];
    std::swap(*pivot, matrix[step]);
    for (std::size_t row = step + 1; row < order; ++row) {
      for (std::size_t column = step + 1; column < order; ++column) {
        mpz_class& entry = matrix[row][column];
        entry *= matrix[step][step];
        minus_product(entry, matrix[row][step], matrix[step][column]);
        if (step > 0)
          mpz_divexact(entry.get_mpz_t(), entry.get_mpz_t(),
                       matrix[step - 1][step - 1].get_mpz_t());
      }
    }
  }
  return matrix.back().back() = abs(matrix.back().back());
}

}  // namespace

/// The sum of the cones from the first vertex.
Rational volume_of(const Body& body) {
  const std::size_t width = body.span.dimension();
  const std::vector<Rational> apex = body.vertices[0];
  std::vector<IntegerList> offsets(body.vertices.size());
  parallel_for(offsets.size(), 1024, [&](std::size_t first, std::size_t last) {
    for (std::size_t id = first; id < last; ++id) {
      std::vector<Rational> offset = body.vertices[id];
      for (std::size_t axis = 0; axis < width; ++axis) offset[axis] -= apex[axis];
      offset.emplace_back(1);
      offsets[id] = cleared(offset);
    }
  });

  FractionSum total;
  std::mutex mutex;
  parallel_for(body.facet_of_simplex.size(), 4096, [&](std::size_t first, std::size_t last) {
    FractionSum sum;
    std::vector<IntegerList> matrix(width, IntegerList(width));
    mpz_class denominator;
    for (std::size_t simplex = first; simplex < last; ++simplex) {
      denominator = 1;
      for (std::size_t row = 0; row < width; ++row) {
        const IntegerList& offset = offsets[body.corners[width * simplex + row]];
        std::copy_n(offset.begin(), width, matrix[row].begin());
        denominator *= offset.back();
      }
      sum.add(spanned_volume(matrix), denominator);
    }
    const std::scoped_lock lock(mutex);
    total.add(sum);
  });
  return to_rational(total.take() / mpz_class::factorial(width));
}

}  // namespace exact4::detail::convex
