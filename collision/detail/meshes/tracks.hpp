#pragma once

#include <array>
#include <vector>

#include <exact4/collision/detail/meshes/paths.hpp>

// The broad phase's own copy of the paths: floats about one centre, or doubles where those would
// blur the primitives, as in clusters that are far apart. It is shifted and scaled in a way that
// keeps all contacts and their times. All of this needs the default floating-point mode.
namespace exact4::detail {

/// The part of time that a search covers, from 0 on.
struct StepWindow {
  double until = 1;
  /// Whether the boxes move with their primitives. Otherwise each holds its primitive's whole
  /// sweep, which is quicker to test, but grows with speed.
  bool is_moving = false;
};

template <class Side>
struct SpotOf;
template <>
struct SpotOf<float> {
  using Type = float __attribute__((vector_size(16)));
};
template <>
struct SpotOf<double> {
  using Type = double __attribute__((vector_size(32), aligned(16)));
};

/// A vertex at the ends of a window.
template <class Side>
struct Track {
  /// x, y and z, which are at most 2^100 in magnitude, or 2^1000 for doubles; and a *blur*, which
  /// may be infinite. A coordinate is off by at most the blur, even once that is added and rounded.
  using Spot = typename SpotOf<Side>::Type;
  Spot start;
  Spot end;
};

/// How paths become tracks.
struct TrackFrame {
  std::array<double, 3> centre{};
  /// A power of two.
  double scale = 1;
  /// Whether each blur is to hold its vertex's margin for a safe step. A window that ends before
  /// time 1 needs this too, as the margin covers the rounding of that end.
  bool has_margin = false;

  /// Puts most vertices within about 1 of the origin at time 0.
  static TrackFrame fitted_to(const Paths& paths, bool has_margin);
};

/// Returns whether any of the `watched` vertices has a new track. That list may be empty.
template <class Side>
bool place_tracks(std::vector<Track<Side>>& tracks, const Paths& paths, const TrackFrame& frame,
                  const StepWindow& window, const std::vector<char>& watched);

}  // namespace exact4::detail
