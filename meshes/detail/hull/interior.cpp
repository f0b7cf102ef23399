// The greatest margin s with r.y >= s |r| for all rows r, for y in the unit cube, where |r| is a
// power of two near the row's size. The revised simplex method solves the dual program,
//
//     least sum of all p and q, where   p - q - sum l_r r = 0,   sum l_r |r| = 1,   l, p, q >= 0,
//
// whose multipliers are y and s. Its basis has at most eight columns, however many rows there are.

#include <exact4/meshes/detail/hull/interior.hpp>

#include <algorithm>
#include <optional>

#include <exact4/kernel/detail/interrupt_access.hpp>
#include <exact4/kernel/detail/polling.hpp>

namespace exact4::detail::convex {
namespace {

class MarginProgram {
 public:
  explicit MarginProgram(const std::vector<IntegerList>& rows)
      : row_count_(rows.size()),
        axes_(rows[0].size()),
        inverse_(axes_ + 1, std::vector<mpq_class>(axes_ + 1)),
        basis_(axes_ + 1) {
    // Each column is followed by its cost, negated.
    columns_.reserve(rows.size() + 2 * axes_);
    for (const IntegerList& row : rows) {
      IntegerList& column = columns_.emplace_back(axes_ + 2);
      for (std::size_t axis = 0; axis < axes_; ++axis) column[axis] = -row[axis];
      column[axes_] = mpz_class(1) << longest_entry(row);
    }
    for (std::size_t slack = 0; slack < 2 * axes_; ++slack) {
      IntegerList& column = columns_.emplace_back(axes_ + 2);
      column[slack / 2] = slack % 2 == 0 ? 1 : -1;
      column.back() = -1;
    }
    for (std::size_t at = 0; at <= axes_; ++at) inverse_[at][at] = 1;
    for (std::size_t axis = 0; axis < axes_; ++axis)
      enter(row_count_ + 2 * axis + (rows[0][axis] < 0 ? 1 : 0), axis);
    enter(0, axes_);
  }

  /// Returns a positive multiple of y, s and 1.
  IntegerList solve() {
    // The least index cannot cycle, so it takes over whenever a step has gained nothing.
    for (bool is_stalled = false;;) {
      InterruptAccess::poll();
      IntegerList prices = multipliers();
      const std::optional<std::size_t> column = improving_column(prices, is_stalled);
      if (!column) return prices;
      const std::size_t place = leaving_place(*column);
      is_stalled = value(place) == 0;
      enter(*column, place);
    }
  }

  std::vector<std::uint32_t> used_rows() const {
    std::vector<std::uint32_t> rows;
    for (std::size_t place = 0; place <= axes_; ++place) {
      if (basis_[place] < row_count_ && value(place) > 0) rows.push_back(basis_[place]);
    }
    return rows;
  }

 private:
  const mpq_class& value(std::size_t place) const { return inverse_[place][axes_]; }

  IntegerList multipliers() const {
    std::vector<mpq_class> sum(axes_ + 2);
    for (std::size_t place = 0; place <= axes_; ++place) {
      for (std::size_t at = 0; at <= axes_ && basis_[place] >= row_count_; ++at)
        sum[at] += inverse_[place][at];
    }
    sum.back() = 1;
    return cleared(sum);
  }

  std::optional<std::size_t> improving_column(const IntegerList& prices, bool takes_first) const {
    std::optional<std::size_t> best;
    long most = 0;
    for (std::size_t column = 0; column < columns_.size() && !(best && takes_first); ++column) {
      poll_now_and_then(column);
      const mpz_class gain = dot(prices, columns_[column]);
      if (gain <= 0) continue;
      const long bits = bit_length(gain) - bit_length(columns_[column][axes_]);
      if (best && bits <= most) continue;
      best = column;
      most = bits;
    }
    return best;
  }

  std::vector<mpq_class> in_basis(std::size_t column) const {
    std::vector<mpq_class> shares(axes_ + 1);
    for (std::size_t place = 0; place <= axes_; ++place) {
      for (std::size_t at = 0; at <= axes_; ++at)
        shares[place] += inverse_[place][at] * columns_[column][at];
    }
    return shares;
  }

  /// There is one, as the cost cannot fall below 0.
  std::size_t leaving_place(std::size_t column) const {
    const std::vector<mpq_class> shares = in_basis(column);
    const auto rank = [&](std::size_t place) {
      return std::pair<mpq_class, std::size_t>(value(place) / shares[place], basis_[place]);
    };
    std::size_t best = shares.size();
    for (std::size_t place = 0; place < shares.size(); ++place) {
      if (shares[place] > 0 && (best == shares.size() || rank(place) < rank(best))) best = place;
    }
    return best;
  }

  void enter(std::size_t column, std::size_t place) {
    const std::vector<mpq_class> shares = in_basis(column);
    for (mpq_class& entry : inverse_[place]) entry /= shares[place];
    for (std::size_t other = 0; other <= axes_; ++other) {
      for (std::size_t at = 0; at <= axes_ && other != place; ++at)
        inverse_[other][at] -= shares[other] * inverse_[place][at];
    }
    basis_[place] = column;
  }

  std::size_t row_count_;
  std::size_t axes_;
  std::vector<IntegerList> columns_;
  std::vector<std::vector<mpq_class>> inverse_;
  std::vector<std::size_t> basis_;
};

IntegerList shortened(const IntegerList& vector, const std::vector<IntegerList>& rows) {
  const long length = longest_entry(vector);
  for (long bits = 8; bits < length; bits *= 2) {
    IntegerList rough = vector;
    for (mpz_class& entry : rough) entry >>= length - bits;
    if (std::ranges::all_of(rows, [&](const IntegerList& row) { return dot(row, rough) > 0; }))
      return rough;
  }
  return vector;
}

}  // namespace

Interior find_interior(const std::vector<IntegerList>& rows) {
  MarginProgram program(rows);
  IntegerList vector = program.solve();
  const std::size_t axes = rows[0].size();
  if (vector[axes] == 0) return {{}, program.used_rows()};
  vector.resize(axes);
  return {shortened(vector, rows), {}};
}

}  // namespace exact4::detail::convex
