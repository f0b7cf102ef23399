#include <tests/support/oracle/linear_algebra.hpp>

#include <algorithm>
#include <cstddef>

namespace exact4::oracle {
namespace {

struct Echelon {
  std::vector<std::size_t> pivot_columns;
  mpq_class pivot_product = 1;  // Negated at each exchange of rows.
};

// Gauss-Jordan elimination, in place.
Echelon reduce(Matrix& rows, std::size_t columns) {
  Echelon echelon;
  for (std::size_t column = 0; column < columns; ++column) {
    const auto top = rows.begin() + static_cast<std::ptrdiff_t>(echelon.pivot_columns.size());
    const auto found =
        std::find_if(top, rows.end(), [&](const Vector& row) { return row[column] != 0; });
    if (found == rows.end()) continue;
    const mpq_class pivot = (*found)[column];
    echelon.pivot_product *= found == top ? pivot : mpq_class(-pivot);
    std::iter_swap(top, found);
    for (mpq_class& entry : *top) entry /= pivot;
    for (Vector& row : rows) {
      const mpq_class factor = row[column];
      if (&row == &*top || factor == 0) continue;
      for (std::size_t j = column; j < columns; ++j) row[j] -= factor * (*top)[j];
    }
    echelon.pivot_columns.push_back(column);
  }
  return echelon;
}

}  // namespace

mpq_class dot(const Vector& left, const Vector& right) {
  mpq_class sum;
  for (std::size_t axis = 0; axis < left.size(); ++axis) sum += left[axis] * right[axis];
  return sum;
}

Vector difference(const Vector& left, const Vector& right) {
  Vector result = left;
  for (std::size_t axis = 0; axis < left.size(); ++axis) result[axis] -= right[axis];
  return result;
}

Vector negated(const Vector& vector) { return difference(Vector(vector.size()), vector); }

Matrix edges(const Matrix& points) {
  Matrix result;
  for (std::size_t i = 1; i < points.size(); ++i) {
    result.push_back(difference(points[i], points[0]));
  }
  return result;
}

mpq_class determinant(Matrix square) {
  const Echelon echelon = reduce(square, square.size());
  return echelon.pivot_columns.size() == square.size() ? echelon.pivot_product : 0;
}

Matrix null_space(Matrix rows, int dimension) {
  const auto columns = static_cast<std::size_t>(dimension);
  const std::vector<std::size_t> pivots = reduce(rows, columns).pivot_columns;
  Matrix basis;
  for (std::size_t column = 0; column < columns; ++column) {
    if (std::binary_search(pivots.begin(), pivots.end(), column)) continue;
    Vector& vector = basis.emplace_back(columns);
    vector[column] = 1;
    for (std::size_t row = 0; row < pivots.size(); ++row) vector[pivots[row]] = -rows[row][column];
  }
  return basis;
}

}  // namespace exact4::oracle
