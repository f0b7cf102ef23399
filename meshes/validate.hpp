#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string_view>
#include <vector>

#include <exact4/kernel/mesh.hpp>

// One verdict on a *filling*, a mesh of simplices with d + 1 corners in R^d, or on a closed
// *boundary*, whose simplices have d. Vertices with equal coordinates count as one, and go by the
// least of their ids.
namespace exact4 {

/// What validate() looks for, and the ids that a witness holds. Flat and duplicate simplices are
/// set aside before the rest is looked for.
enum class Symptom {
  flat,           ///< A simplex whose corners are affinely dependent.
  duplicate,      ///< The first simplex on some vertices, and a later one on the same.
  folded,         ///< Two simplices on the same side of a facet that they share.
  overlapping,    ///< Two others whose interiors meet, or in a boundary cross.
  nonconforming,  ///< Two that only touch, but outside the face that they share.
  open,           ///< A simplex of a boundary, for a facet that an odd number of them have.
  encroached,     ///< A simplex, and a neighbour's vertex strictly inside its sphere.
  unfilled,       ///< Two simplices, or one twice, beside a part of the hull that is not filled.
  missing,        ///< A vertex that no simplex has, although a Delaunay mesh would.
  // These are no faults.
  reversed,     ///< A simplex of negative orientation, or in a boundary one that faces inward.
  nonmanifold,  ///< A simplex at a place where more than two facets of the boundary join.
  unused,       ///< A vertex that no simplex has.
};

/// As it is spelled above.
std::string_view symptom_name(Symptom symptom);
constexpr bool is_fault(Symptom symptom) { return symptom < Symptom::reversed; }

struct Finding {
  std::uint64_t count = 0;
  /// Some of them, the same in every run.
  std::vector<std::vector<std::uint32_t>> witnesses;
};

struct ValidateOptions {
  /// 2, 3 or 4; the further coordinates must be 0. If it is 0, the mesh is a filling if its
  /// coordinates allow that, and otherwise a boundary.
  std::size_t dimension = 0;
  /// Whether it must also be a Delaunay mesh of all its vertices.
  bool delaunay = false;
  /// None, or with `delaunay` one for each vertex p, whose power at x is then |x - p|^2 - weight.
  /// Equal vertices have the greatest of their weights.
  std::vector<Rational> weights = {};
  /// The most that a Finding lists.
  std::size_t max_witnesses = 10;
  /// The search for folded, overlapping and nonconforming pairs ends once it has found more.
  std::uint64_t max_pairs = 100'000;
  /// 0 means all. Nothing else depends on it.
  unsigned threads = 0;
};

struct Validation {
  std::size_t dimension = 0;
  bool is_boundary = false;
  /// What was looked for. If there is no solid to speak of, because simplices clash or a boundary
  /// is open, then `unfilled`, `nonmanifold` and a boundary's `reversed` are not.
  std::map<Symptom, Finding> findings;
  /// False if `max_pairs` ended the search, so that the counts of pairs are lower bounds.
  bool is_complete = true;
  /// The connected pieces of the solid's interior, and the bounded ones of the space outside it.
  /// A boundary is filled even-odd. Nothing if there is no solid.
  std::optional<std::size_t> parts;
  std::optional<std::size_t> cavities;

  /// Whether no fault was found.
  bool is_valid() const;
  /// 0 if it was not looked for.
  std::uint64_t count(Symptom symptom) const;
};

/// Near linear in time if the mesh is valid. Throws ArgumentError for a mesh that is neither a
/// filling nor a boundary, for `delaunay` with a boundary, and for weights that do not fit.
Validation validate(const Mesh& mesh, const ValidateOptions& options = {});

}  // namespace exact4
