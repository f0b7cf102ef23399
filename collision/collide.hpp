#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include <exact4/collision/bodies.hpp>
#include <exact4/kernel/progress.hpp>

namespace exact4 {
namespace detail {
struct CollisionState;
}

/// Two bodies, with first < second, and the least time at which they share a point.
struct BodyContact {
  Id first = 0;
  Id second = 0;
  Rational time;

  friend bool operator==(const BodyContact&, const BodyContact&) = default;
};

struct CollideOptions {
  /// Time runs over [0, until]; without a value, for ever.
  std::optional<Rational> until = Rational(1);
  /// The most threads to use; 0 means all.
  unsigned threads = 0;
};

/// The pairs of bodies that touch or overlap at some time. Bodies pass through each other, and keep
/// their velocities. Each of detect, count, report and first runs the search.
/// All methods are safe to call from many threads at once. Copies share the bodies and the
/// statistics.
class BodyCollisions {
 public:
  /// Throws ArgumentError if `until` is negative.
  explicit BodyCollisions(Bodies bodies, CollideOptions options = {});
  // Moving copies, so that none is ever left empty.
  BodyCollisions(const BodyCollisions&) = default;
  BodyCollisions& operator=(const BodyCollisions&) = default;

  bool detect(const Progress& progress = {}) const;
  std::uint64_t count(const Progress& progress = {}) const;
  /// Sorted by their ids.
  std::vector<BodyContact> report(const Progress& progress = {}) const;
  /// The one with the least (time, first, second).
  std::optional<BodyContact> first(const Progress& progress = {}) const;

  /// The work of all searches so far.
  Statistics statistics() const;

 private:
  std::shared_ptr<const detail::CollisionState> state_;
};

}  // namespace exact4
