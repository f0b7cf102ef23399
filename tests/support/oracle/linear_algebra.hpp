#pragma once

#include <gmpxx.h>

#include <vector>

// Textbook linear algebra over the rationals. It shares no code with the library.
namespace exact4::oracle {

using Vector = std::vector<mpq_class>;
/// Row after row.
using Matrix = std::vector<Vector>;

mpq_class dot(const Vector& left, const Vector& right);
Vector difference(const Vector& left, const Vector& right);
Vector negated(const Vector& vector);

/// Each point after the first, less the first.
Matrix edges(const Matrix& points);

mpq_class determinant(Matrix square);

/// A basis of the vectors of R^dimension that are orthogonal to every row.
Matrix null_space(Matrix rows, int dimension);

enum class Outcome { infeasible, unbounded, attained };

struct Optimum {
  Outcome outcome = Outcome::infeasible;
  /// Zero unless attained.
  mpq_class value;

  friend bool operator==(const Optimum&, const Optimum&) = default;
};

/// The greatest objective . x for x >= 0 with rows x = targets.
Optimum maximise(const Vector& objective, const Matrix& rows, const Vector& targets);

}  // namespace exact4::oracle
