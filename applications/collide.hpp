#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include <exact4/applications/bodies.hpp>
#include <exact4/kernel/progress.hpp>

namespace exact4 {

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
class BodyCollisions {
 public:
  /// Throws ArgumentError if `until` is negative.
  explicit BodyCollisions(Bodies bodies, CollideOptions options = {});

  bool detect(const Progress& progress = {});
  std::uint64_t count(const Progress& progress = {});
  /// Sorted by their ids.
  std::vector<BodyContact> report(const Progress& progress = {});
  /// The one with the least (time, first, second).
  std::optional<BodyContact> first(const Progress& progress = {});

  /// The work of the last search.
  const Statistics& statistics() const noexcept { return statistics_; }

 private:
  Bodies bodies_;
  CollideOptions options_;
  Statistics statistics_;
};

}  // namespace exact4
