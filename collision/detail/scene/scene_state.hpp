#pragma once

#include <optional>
#include <span>
#include <vector>

#include <exact4/collision/contact_scene.hpp>
#include <exact4/collision/detail/meshes/mesh_motion.hpp>
#include <exact4/collision/detail/scene/clear_path.hpp>

namespace exact4::detail {

/// A ContactScene's searches, on arguments that are checked. Each refits one MeshMotion. The caller
/// holds the mutex, and is within with_threads().
class SceneState {
 public:
  using Positions = std::span<const double>;

  SceneState(Positions vertices, std::span<const Id> triangles, std::span<const Id> edges,
             const ContactOptions& options);

  /// With a coarse time, that of a safe step, and the least pair that has it.
  std::optional<MeshContact> first_contact(Positions x0, Positions x1, Wanted wanted,
                                           const Progress& progress);
  /// Whether a pair of the last step starts within twice its margin.
  bool has_no_room(const MeshContact& pair) const;
  NearPairs near(Positions x, const Reach& reach, const Progress& progress);
  std::vector<MeshContact> candidates(Positions x0, Positions x1, const Reach& reach,
                                      const Progress& progress);
  std::vector<MeshContact> intersections(Positions x, const Progress& progress);

  Statistics statistics() const { return motion_.statistics(); }

  const std::size_t dimension;
  const std::size_t vertex_count;
  const unsigned threads;
  std::mutex mutex;

 private:
  void fit_at(Positions x);
  /// Those that find the pairs of a step, and those that find all intersections.
  std::span<const Pass> step_passes() const;
  std::span<const Pass> intersection_passes() const;

  void refuse_intersections();
  /// The least pair that has already crossed, though steps would have kept it apart.
  std::optional<MeshContact> crossed_pair(Positions x, const Progress& progress);
  std::vector<MeshContact> listed(const Inquiry& inquiry, const Progress& progress) const;
  void require_room(std::size_t bytes) const;

  Reach min_distance_;
  bool allows_intersections_;
  std::size_t max_bytes_;
  MeshMotion motion_;
  ClearPath clear_;
};

}  // namespace exact4::detail
