#include <exact4/structures/detail/first_hit.hpp>

#include <algorithm>
#include <bit>
#include <utility>

#include <exact4/predicates/detail/generators.hpp>

namespace exact4::detail {
namespace {

bool is_at_least(const PointView& left, const PointView& right, int axis) {
  if (left.nearest[axis] != right.nearest[axis]) return left.nearest[axis] > right.nearest[axis];
  if (left.exact == nullptr && right.exact == nullptr) return true;
  // Equality is the usual case, and copies nothing.
  return (left.exact != nullptr && right.exact != nullptr &&
          left.exact[axis] == right.exact[axis]) ||
         coordinate(left, axis) >= coordinate(right, axis);
}

/// Whether one axis shows that the path cannot meet the object before it reaches this point of its
/// own.
bool lies_beyond(const ShapeView& object, const ShapeView& path, const PointView& point) {
  if (object.kind != ShapeKind::simplex) return false;
  for (int axis = 0; axis < path.dimension; ++axis) {
    if (path[0].nearest[axis] == path[1].nearest[axis]) continue;
    const bool rises = path[0].nearest[axis] < path[1].nearest[axis];
    int index = 0;
    while (index < object.size && (rises ? is_at_least(object[index], point, axis)
                                         : is_at_least(point, object[index], axis))) {
      ++index;
    }
    if (index == object.size) return true;
  }
  return false;
}

}  // namespace

void FirstHit::reset(const ShapeList& objects, const ShapeView& path) {
  objects_ = objects;
  path_ = path;
  horizon_ = path.kind == ShapeKind::ray ? std::numeric_limits<double>::infinity() : 1;
  postponed_.clear();
  best_id_.reset();
}

void FirstHit::consider(Id id, bool meets, std::uint64_t& exact_fallbacks) {
  // Nothing comes before t = 0, so only a lesser id can still win.
  if (best_id_ && id > *best_id_ && best_.parameter.numerator == 0) return;
  const ShapeView object = objects_[id];
  // Likewise if the best hit is a vertex, and the object lies beyond it.
  if (best_id_ && std::has_single_bit(best_.face) &&
      lies_beyond(object, path_, best_witness_[std::countr_zero(best_.face)])) {
    if (id < *best_id_ && has_face_of_best(object)) best_id_ = id;
    if (id >= *best_id_) return;
  }
  const std::optional<Bounds> crossing = crossing_bounds(path_, object);
  if (crossing && (crossing->low > horizon_ || crossing->high < 0)) return;
  if (crossing && meets) {
    horizon_ = std::min(horizon_, crossing->high);
    postponed_.push_back({id, crossing->low});
  } else if (crossing && has_face_of_best(object)) {
    // Round a mesh's vertex or edge, many objects tie; this knows them without any arithmetic.
    best_id_ = std::min(*best_id_, id);
  } else if (find_entry(path_, object, rival_, exact_fallbacks) && challenge(id)) {
    horizon_ = std::min(horizon_, best_.parameter.upper_bound());
  }
}

bool FirstHit::has_face_of_best(const ShapeView& object) const {
  if (!best_id_ || best_.face == 0) return false;
  for (std::uint32_t face = best_.face; face != 0; face &= face - 1) {
    if (!has_member(object, best_witness_[std::countr_zero(face)])) return false;
  }
  return true;
}

bool FirstHit::challenge(Id id) {
  const int order = best_id_ ? compare(rival_.parameter, best_.parameter) : -1;
  if (order == 0) best_id_ = std::min(*best_id_, id);
  if (order >= 0) return false;
  std::swap(best_, rival_);
  best_id_ = id;
  best_witness_ = objects_[id];
  return true;
}

std::optional<Hit> FirstHit::finish() {
  for (const Postponed& hit : postponed_) {
    if (hit.earliest > horizon_) continue;
    find_crossing(path_, objects_[hit.id], rival_.parameter);
    rival_.face = 0;
    challenge(hit.id);
  }
  if (!best_id_) return std::nullopt;
  return Hit{*best_id_, best_.parameter.to_rational()};
}

}  // namespace exact4::detail
