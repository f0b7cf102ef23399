#pragma once

#include <optional>

#include <exact4/solids/arrangement.hpp>
#include <exact4/solids/solid.hpp>

namespace exact4 {

struct ProjectOptions {
  /// The axis that is dropped, from 0 for x; the solid's last if absent. The others keep their
  /// order.
  std::optional<std::size_t> along = {};
  /// Only the part of the solid up to this coordinate on that axis casts a shadow.
  std::optional<Rational> until = {};
  /// 0 means all.
  unsigned threads = 0;
  std::size_t max_bytes = ArrangementOptions().max_bytes;
};

/// The shadow of a solid of R^4 in R^3, or of one of R^3 in R^2: its outward boundary, as a Boolean
/// gives it. The shadow of a sweep is the volume that the body sweeps.
///
/// Throws ArgumentError for a solid of R^2 or an axis that it lacks, and MemoryLimitError.
/// `progress` may start again from 0, for a later stage.
Mesh project(const Solid& solid, const ProjectOptions& options = {}, const Progress& progress = {});

}  // namespace exact4
