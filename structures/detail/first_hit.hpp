#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include <exact4/predicates/detail/passage.hpp>
#include <exact4/structures/detail/shape_list.hpp>
#include <exact4/structures/index.hpp>

namespace exact4::detail {

/// Finds a path's first hit among objects that are offered in any order. Exact parameters are
/// computed only for those whose bounds leave them in the running.
class FirstHit {
 public:
  void reset(const ShapeList& objects, const ShapeView& path);

  /// `meets` says that the object is known to meet the path.
  void consider(Id id, bool meets, std::uint64_t& exact_fallbacks);
  /// No first hit lies beyond this t.
  double horizon() const { return horizon_; }
  std::optional<Hit> finish();

 private:
  struct Postponed {
    Id id;
    double earliest;
  };

  /// Sets the entry in rival_ against the best so far. Returns whether it is earlier.
  bool challenge(Id id);
  bool has_face_of_best(const ShapeView& object) const;

  ShapeList objects_;
  ShapeView path_{};
  double horizon_ = std::numeric_limits<double>::infinity();
  std::vector<Postponed> postponed_;
  std::optional<Id> best_id_;
  ShapeView best_witness_{};  // The object whose points best_.face names.
  Entry best_;
  Entry rival_;
};

}  // namespace exact4::detail
