#include <exact4/structures/detail/first_hit.hpp>

#include <algorithm>
#include <bit>
#include <utility>

#include <exact4/predicates/detail/generators.hpp>

namespace exact4::detail {

void FirstHit::reset(const ShapeList& objects, const ShapeView& path) {
  objects_ = objects;
  path_ = path;
  horizon_ = path.kind == ShapeKind::ray ? std::numeric_limits<double>::infinity() : 1;
  postponed_.clear();
  best_id_.reset();
}

void FirstHit::consider(Id id, bool meets, std::uint64_t& exact_fallbacks) {
  const ShapeView object = objects_[id];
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
