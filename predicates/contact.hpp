#pragma once

#include <optional>

#include <exact4/kernel/numbers/rational.hpp>
#include <exact4/kernel/shape.hpp>

namespace exact4 {

/// A closed interval of t along a segment or ray a + t (b - a).
struct Contact {
  Rational enter;
  /// Equal to `enter` for a single point; absent if a ray never leaves.
  std::optional<Rational> leave;

  friend bool operator==(const Contact&, const Contact&) = default;
};

/// The t at which `path`, a segment or a ray, lies in `shape`; nothing if they do not meet. If a
/// equals b, that is every t or none. Throws ArgumentError for any other kind of path.
std::optional<Contact> contact(const Shape& path, const Shape& shape);

}  // namespace exact4
