#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include <exact4/solids/detail/rounding/original.hpp>
#include <exact4/solids/rounding.hpp>

// The judge of a rounded mesh. mender.hpp has the method and the terms.
namespace exact4::detail::rounding {

/// What is wrong with a rounded mesh, and was not with the exact one.
struct Harm {
  /// Simplices that are flat or reversed.
  std::vector<Id> spoilt;
  /// Pairs of other simplices that meet improperly.
  std::vector<std::pair<Id, Id>> crossings;
  /// Simplices with a vertex that has fallen on another.
  std::vector<Id> merged;

  bool is_none() const { return spoilt.empty() && crossings.empty() && merged.empty(); }
};

/// The exact check of a whole mesh. Two simplices may cross if each comes from one that crossed
/// something in the exact mesh too.
class Inspector {
 public:
  /// `original` must outlive this.
  explicit Inspector(const Original& original)
      : original_(original), crossed_before_(original.mesh().size()) {}

  /// Of the exact mesh on the nearest doubles. It must be the first call, as it learns which of
  /// the crossings are the mesh's own.
  Harm inspect_nearest(const RoundedMesh& nearest);
  /// Of a mesh whose vertices all differ.
  Harm inspect(const RoundedMesh& rounded) const;

  bool excuses(Id source, Id other) const {
    return crossed_before_[source] && crossed_before_[other];
  }
  bool has_own_crossings() const { return has_own_crossings_; }

 private:
  Harm find_faults(const RoundedMesh& rounded) const;
  void drop_excused(Harm& harm, const RoundedMesh& rounded) const;
  bool cross_exactly(Id source, Id other) const;
  bool is_soup(const Index& nearest) const;
  std::vector<Id> with_merged_vertices(const Mesh& nearest) const;

  const Original& original_;
  std::vector<bool> crossed_before_;
  bool has_own_crossings_ = false;
  bool is_soup_ = false;
};

}  // namespace exact4::detail::rounding
