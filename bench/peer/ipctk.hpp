#pragma once

#include <array>
#include <span>
#include <string>
#include <vector>

#include <exact4/kernel/mesh.hpp>
#include <exact4/predicates/moving_pair.hpp>

// PyPI's ipctk with its default settings, on one thread, in the Python that EXACT4_PYTHON names, or
// else in python3. Times are processor seconds. Throws Skipped without it.
namespace exact4::bench::peer {

using PairCoordinates = std::array<double, 24>;

struct Verdicts {
  /// For all queries, less as many empty calls.
  double seconds;
  std::vector<bool> collides;
};

Verdicts tight_inclusion(PairKind kind, std::span<const PairCoordinates> queries);

struct Step {
  double seconds;
  double size;
};

/// By Tight-Inclusion. Its broad phase is timed; finding the mesh's edges is not.
Step collision_free_step(const Mesh& start, const Mesh& end);

struct Race {
  double ours;
  double theirs;
  std::string remark;
};

/// A task of additive_ccd.py, which calls both sides from Python.
Race race_on_frames(const std::string& task, const Mesh& start, const Mesh& end, int divisor);
Race race_on_simulator(double thickness);

}  // namespace exact4::bench::peer
