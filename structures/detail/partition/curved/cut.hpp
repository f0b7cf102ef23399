#pragma once

#include <array>
#include <vector>

#include <exact4/algebra/polynomial.hpp>
#include <exact4/structures/detail/partition/halving.hpp>
#include <exact4/structures/detail/partition/query_state.hpp>

namespace exact4::detail::partition {

/// A stretch of a piece, on one side of a cut or in its zero set.
struct SignedPiece {
  QueryPiece piece;
  Sign sign;
};

/// A cutting polynomial in the frame's coordinates, for use within [-1, 1]^4.
class Cut {
 public:
  /// It must not be constant.
  Cut(const Polynomial& in_frame, const Box& root);

  const Polynomial& polynomial() const { return polynomial_; }
  /// Rounded, and so only good for guesses.
  double value_at(const Vector4& point) const;

  /// Appends the parts of the piece, in order. They end at the roots, rounded to doubles, so a part
  /// may reach past the zero set, but only to values of magnitude tolerance(). The sign is zero
  /// exactly if the query's whole line lies in the zero set.
  void split(const QueryPiece& piece, const QueryState& state,
             std::vector<SignedPiece>& parts) const;

  /// The Bernstein coefficients on the root box.
  const std::vector<double>& form() const { return form_; }
  const Halving& halving(int axis) const { return halvings_[axis]; }
  /// Bounds how far a part reaches past the zero set, in value, together with the error of the
  /// Bernstein coefficients after up to 2^10 halvings.
  double tolerance() const { return tolerance_; }

  std::size_t bytes() const { return 1024 + 200 * polynomial_.terms().size() + 20 * form_.size(); }

 private:
  bool split_in_doubles(const QueryPiece& piece, const Path& path,
                        std::vector<SignedPiece>& parts) const;
  void split_exactly(const QueryPiece& piece, const QueryState& state,
                     std::vector<SignedPiece>& parts) const;

  Polynomial polynomial_;
  std::vector<double> form_;
  std::array<Halving, 4> halvings_;
  double tolerance_ = 0;
};

/// A cut has this sign throughout a cell.
struct Condition {
  const Cut* cut;
  Sign sign;
};

/// The same function of a point, in the frame's coordinates.
Polynomial in_frame(const Polynomial& polynomial, const FilterFrame& frame);

}  // namespace exact4::detail::partition
