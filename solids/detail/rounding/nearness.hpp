#pragma once

#include <array>
#include <optional>
#include <span>

#include <exact4/solids/detail/rounding/original.hpp>

// Guesses in plain doubles, which steer the search and decide nothing. Lengths are in units.
// mender.hpp has the method and the terms.
namespace exact4::detail::rounding {

/// The span of up to four vectors, for least squares by Gram and Schmidt.
class Span {
 public:
  /// Returns the length of the vector's part off the span so far. If that is 0, nothing is added.
  double add(const Vector4& vector);
  /// The part of the vector that is orthogonal to the span.
  Vector4 rest_of(Vector4 vector) const;
  /// The factors of the added vectors whose sum is nearest to `target`.
  Vector4 factors_for(Vector4 target) const;

 private:
  std::array<Vector4, 4> basis_;
  std::array<Vector4, 4> columns_;
  std::size_t size_ = 0;
};

/// Whether two simplices seem so far from meeting improperly that no mending can make them.
/// The first `shared` corners of both are the same.
bool seem_clear(std::span<const Vector4> first, std::span<const Vector4> second,
                std::size_t shared);

}  // namespace exact4::detail::rounding
