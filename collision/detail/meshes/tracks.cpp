#include <exact4/collision/detail/meshes/tracks.hpp>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <limits>
#include <type_traits>

#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/numbers/vector.hpp>
#include <exact4/predicates/detail/distance/step_margin.hpp>
#include <exact4/predicates/detail/filter_frame.hpp>

namespace exact4::detail {
namespace {

FilterFrame frame_at(const Paths& paths, std::size_t time) {
  const std::size_t count = std::min<std::size_t>(paths.size(), 256);
  Shapes sample;
  for (std::size_t i = 0; i < count; ++i) {
    const double* path = paths[i * paths.size() / count] + time;
    std::array<double, 4> point{path[0], path[2], path[4], 0};
    constexpr double finite = std::numeric_limits<double>::max();
    for (double& coordinate : point) coordinate = std::clamp(coordinate, -finite, finite);
    append(sample, {point.data(), nullptr, 1, ShapeKind::simplex});
  }
  return FilterFrame::fitted_to(sample);
}

/// Each time may have its own centre, as that moves all points alike. Floats need one only if the
/// scene flies far beside its size; otherwise the tracks of what stands still stay as they are.
Vector3 end_centre(const Paths& paths, const TrackFrame& frame) {
  const std::array<double, 4> own = frame_at(paths, 1).centre;
  const Vector3 centre{{{own[0], own[1], own[2]}}};
  const Vector3 shift = (centre - Vector3{frame.centre}) * frame.scale;
  return dot(shift, shift) <= 256 ? Vector3{frame.centre} : centre;
}

double largest_on_axes(const Vector3& point) {
  return std::max(std::max(std::abs(point[0]), std::abs(point[1])), std::abs(point[2]));
}

template <class Side>
void set_spot(typename Track<Side>::Spot& spot, const Vector3& placed, double inherited) {
  constexpr bool is_single = std::is_same_v<Side, float>;
  const double size = largest_on_axes(placed);
  // A float is rounded once here, and once when a box adds the blur; the third rounding covers
  // those in doubles. A double is the path's own, and `inherited` has room for the box.
  const double blur = inherited + (is_single ? 3 * 0x1p-24 * size + 0x1p-60 : 0);
  constexpr double range = is_single ? 0x1p100 : 0x1p1000;
  if (std::abs(placed[0]) + std::abs(placed[1]) + std::abs(placed[2]) + blur <= range) {
    spot = typename Track<Side>::Spot{static_cast<Side>(placed[0]), static_cast<Side>(placed[1]),
                                      static_cast<Side>(placed[2]), static_cast<Side>(blur)};
  } else {
    spot = typename Track<Side>::Spot{0, 0, 0, std::numeric_limits<Side>::infinity()};
  }
}

template <class Side>
bool are_same(const Track<Side>& first, const Track<Side>& second) {
  bool same = true;
  for (int i = 0; i < 4; ++i)
    same &= first.start[i] == second.start[i] && first.end[i] == second.end[i];
  return same;
}

}  // namespace

TrackFrame TrackFrame::fitted_to(const Paths& paths, bool has_margin) {
  const FilterFrame frame = frame_at(paths, 0);
  // One scale for all axes keeps distances.
  return {{frame.centre[0], frame.centre[1], frame.centre[2]},
          std::min({frame.scale[0], frame.scale[1], frame.scale[2]}),
          has_margin};
}

template <class Side>
bool place_tracks(std::vector<Track<Side>>& tracks, const Paths& paths, const TrackFrame& frame,
                  const StepWindow& window, const std::vector<char>& watched) {
  const Vector3 first_centre{frame.centre};
  const bool may_shift = std::is_same_v<Side, float> && window.is_moving;
  const Vector3 last_centre = may_shift ? end_centre(paths, frame) : first_centre;
  tracks.resize(paths.size());
  std::atomic<bool> has_changed = false;
  parallel_for(paths.size(), 1 << 13, [&](std::size_t first, std::size_t last) {
    for (std::size_t id = first; id < last; ++id) {
      const double* path = paths[id];
      const Vector3 start{{{path[0], path[2], path[4]}}};
      Vector3 end{{{path[1], path[3], path[5]}}};
      const double size = std::max({largest_on_axes(start), largest_on_axes(end), least_step_size});
      // In roundings of that size: the margin is 32, the window's end 5, and a rational or a box 1.
      const double share = frame.has_margin ? 2 * step_margin : paths.is_double(id) ? 0 : 0x1p-51;
      const double inherited = share * size * frame.scale;
      if (window.until != 1) end = start + window.until * (end - start);
      Track<Side> track;
      set_spot<Side>(track.start, (start - first_centre) * frame.scale, inherited);
      set_spot<Side>(track.end, (end - last_centre) * frame.scale, inherited);
      if (!watched.empty() && watched[id] != 0 && !are_same(track, tracks[id])) {
        has_changed.store(true, std::memory_order_relaxed);
      }
      tracks[id] = track;
    }
  });
  return has_changed;
}

template bool place_tracks(std::vector<Track<float>>&, const Paths&, const TrackFrame&,
                           const StepWindow&, const std::vector<char>&);
template bool place_tracks(std::vector<Track<double>>&, const Paths&, const TrackFrame&,
                           const StepWindow&, const std::vector<char>&);

}  // namespace exact4::detail
