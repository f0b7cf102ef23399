#include <exact4/applications/detail/cone_sum.hpp>

#include <algorithm>
#include <numeric>
#include <utility>

#include <exact4/applications/detail/faces.hpp>
#include <exact4/kernel/detail/gmp.hpp>

namespace exact4::detail {
namespace {

/// result = a b - c d, with no temporary.
void cross(mpz_class& result, const mpz_class& a, const mpz_class& b, const mpz_class& c,
           const mpz_class& d) {
  mpz_mul(result.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t());
  mpz_submul(result.get_mpz_t(), c.get_mpz_t(), d.get_mpz_t());
}

}  // namespace

ConeSum::ConeSum(std::span<const Point> vertices) : vertices_(vertices.begin(), vertices.end()) {}

void ConeSum::add(const std::uint32_t* corners, std::uint32_t apex) {
  const Homogeneous& origin = vertices_[apex];
  denominator_ = 24;
  for (int row = 0; row < 4; ++row) {
    const Homogeneous& corner = vertices_[corners[row]];
    for (int axis = 0; axis < 4; ++axis) {
      cross(rows_[row][axis], corner.numerators[axis], origin.denominator, origin.numerators[axis],
            corner.denominator);
    }
    denominator_ *= corner.denominator;
    denominator_ *= origin.denominator;
  }
  // Laplace's expansion by two rows. The permutations are odd, as outward is a negative
  // determinant.
  static constexpr std::array<std::array<int, 4>, 6> columns{
      {{0, 1, 3, 2}, {0, 2, 1, 3}, {0, 3, 2, 1}, {1, 2, 3, 0}, {1, 3, 0, 2}, {2, 3, 1, 0}}};
  numerator_ = 0;
  for (const auto& [i, j, k, l] : columns) {
    cross(upper_, rows_[0][i], rows_[1][j], rows_[0][j], rows_[1][i]);
    cross(lower_, rows_[2][k], rows_[3][l], rows_[2][l], rows_[3][k]);
    mpz_addmul(numerator_.get_mpz_t(), upper_.get_mpz_t(), lower_.get_mpz_t());
  }
  sum_by_denominator_[denominator_] += numerator_;
}

mpq_class ConeSum::take() {
  std::vector<mpq_class> terms;
  for (const auto& [denominator, numerator] : sum_by_denominator_) {
    terms.emplace_back(numerator, denominator).canonicalize();
  }
  sum_by_denominator_.clear();
  // Pairwise, so that unrelated denominators grow evenly.
  for (std::size_t step = 1; step < terms.size(); step *= 2) {
    for (std::size_t at = 0; at + step < terms.size(); at += 2 * step)
      terms[at] += terms[at + step];
  }
  return terms.empty() ? mpq_class(0) : terms.front();
}

void turn_outward(Mesh& tetrahedra, std::span<const std::uint32_t> set_of) {
  std::vector<std::size_t> order(set_of.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t id) { return std::pair(set_of[id], id); });
  ConeSum sum(tetrahedra.vertices);
  for (std::size_t first = 0, last = 0; first < order.size(); first = last) {
    for (; last < order.size() && set_of[order[last]] == set_of[order[first]]; ++last) {
      sum.add(&tetrahedra.corners[4 * order[last]], tetrahedra.corners[4 * order[first]]);
    }
    if (sum.take() >= 0) continue;
    for (std::size_t at = first; at < last; ++at) reverse_simplex(tetrahedra, order[at]);
  }
}

}  // namespace exact4::detail
