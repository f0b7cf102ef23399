#include <exact4/verify/detail/flat.hpp>

#include <bit>

#include <exact4/kernel/numbers/detail/gmp.hpp>

namespace exact4::detail::verify {
namespace {

using Row = std::array<mpq_class, 5>;

Vector without_denominators(const Row& row) {
  mpz_class common = 1;
  for (const mpq_class& entry : row) common = lcm(common, entry.get_den());
  Vector vector;
  for (int k = 0; k < 5; ++k) {
    if (row[k] != 0) vector[k] = common / row[k].get_den() * row[k].get_num();
  }
  return vector;
}

/// Subtracts a multiple of `pivot_row`, whose first entry is a 1 in `column`, to leave 0 there.
void eliminate(Row& row, const Row& pivot_row, int column) {
  if (row[column] == 0) return;
  for (int k = 4; k >= column; --k) {
    if (pivot_row[k] != 0) row[k] -= row[column] * pivot_row[k];
  }
}

}  // namespace

Vector to_vector(const Point& point) {
  return without_denominators(
      {1, to_mpq(point[0]), to_mpq(point[1]), to_mpq(point[2]), to_mpq(point[3])});
}

void reduce(Vector& vector) {
  mpz_class common = 0;
  for (const mpz_class& entry : vector) common = gcd(common, entry);
  for (mpz_class& entry : vector) entry /= common;
}

std::size_t heap_bytes(const Vector& vector) {
  constexpr std::size_t overhead = 24;
  std::size_t bytes = 0;
  for (const mpz_class& entry : vector) {
    const auto limbs = static_cast<std::size_t>(entry.get_mpz_t()->_mp_alloc);
    if (limbs > 0) bytes += overhead + limbs * sizeof(mp_limb_t);
  }
  return bytes;
}

mpz_class dot(const Vector& form, const Vector& point) {
  mpz_class sum;
  for (int k = 0; k < 5; ++k)
    mpz_addmul(sum.get_mpz_t(), form[k].get_mpz_t(), point[k].get_mpz_t());
  return sum;
}

int sign_at(const Vector& form, const Vector& point) { return sgn(dot(form, point)); }

int orientation_along(const std::array<Vector, 4>& points, int axis) {
  // A positive multiple of an entry of the minor that leaves the axis out.
  const auto entry = [&](int row, int column) -> mpz_class {
    const int k = column % 3 + (column % 3 + 1 < axis ? 1 : 2);
    return points[row][k] * points[0][0] - points[0][k] * points[row][0];
  };
  mpz_class minor;
  for (int k = 0; k < 3; ++k) {
    minor += entry(1, k) * (entry(2, k + 1) * entry(3, k + 2) - entry(2, k + 2) * entry(3, k + 1));
  }
  return axis % 2 == 0 ? sgn(minor) : -sgn(minor);
}

Flat::Flat(const std::vector<const Vector*>& points) {
  std::array<Row, 5> rows;  // By the column of their pivot; zero where there is none.
  for (const Vector* point : points) {
    Row row;
    for (int k = 0; k < 5; ++k) row[k] = (*point)[k];
    for (int k = 0; k < 5; ++k) eliminate(row, rows[k], k);
    int lead = 0;
    while (lead < 5 && row[lead] == 0) ++lead;
    if (lead == 5) continue;
    for (int k = 4; k >= lead; --k) row[k] /= row[lead];
    for (Row& other : rows) eliminate(other, row, lead);
    rows[lead] = std::move(row);
    pivots_ |= 1U << lead;
  }
  for (int axis = 1; axis <= 4; ++axis) {
    if (!is_free(axis)) {
      for (int k = 0; k < axis; ++k) rows[axis][k] = -rows[k][axis];
      rows[axis][axis] = 1;
    }
    by_axis_[axis - 1] = without_denominators(rows[axis]);
  }
}

int Flat::dimension() const { return std::popcount(pivots_) - 1; }
int Flat::last_free_axis() const { return std::bit_width(pivots_ >> 1); }
int Flat::axis_across(const Flat& inner) const {
  return std::countr_zero(pivots_ & ~inner.pivots_);
}

}  // namespace exact4::detail::verify
