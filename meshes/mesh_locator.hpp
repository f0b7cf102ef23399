#pragma once

#include <memory>
#include <optional>
#include <vector>

#include <exact4/kernel/mesh.hpp>
#include <exact4/structures/index.hpp>

namespace exact4 {

/// A point as a mixture of one simplex's corners.
struct MeshPoint {
  Id id = 0;
  /// Its barycentric coordinates, as barycentric() gives them.
  std::vector<Rational> weights;

  friend bool operator==(const MeshPoint&, const MeshPoint&) = default;
};

/// Finds the least id of a simplex that holds a point. Any mesh will do, but one that fills part of
/// R^2, R^3 or R^4 and passes validate() is much the fastest. All methods are safe to call from
/// many threads at once. Copies share the one structure.
class MeshLocator {
 public:
  /// `threads` is the most that this and each batch use; 0 means all. Throws ArgumentError if a
  /// corner names no vertex.
  explicit MeshLocator(Mesh mesh, unsigned threads = 0);
  // Moving copies, so that no locator is ever left empty.
  MeshLocator(const MeshLocator&) = default;
  MeshLocator& operator=(const MeshLocator&) = default;

  /// Nothing for a point outside the mesh.
  std::optional<Id> find(const Point& point) const;
  std::optional<MeshPoint> locate(const Point& point) const;

  // Batches, computed in parallel. They throw ArgumentError for shapes that are not points.
  std::vector<std::optional<Id>> find(const Shapes& points) const;
  std::vector<std::optional<MeshPoint>> locate(const Shapes& points) const;

 private:
  struct State;
  std::shared_ptr<const State> state_;
};

}  // namespace exact4
