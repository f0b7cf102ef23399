#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <exact4/kernel/detail/lists.hpp>
#include <exact4/kernel/mesh.hpp>
#include <exact4/meshes/validate.hpp>
#include <exact4/structures/detail/axis_box.hpp>

// Is a mesh valid? Testing all pairs of simplices that lie near each other would take minutes, as
// in R^4 each has thousands. A degree argument needs none of those tests.
//
// A facet of a filling is *regular* if just two simplices have it, on opposite sides. The others
// are its *rim*. Crossing a regular facet leaves the number of simplices over a point unchanged, so
// that number is the rim's winding number. If the rim is *embedded*, so that its facets meet only
// in shared faces, and winds at most once, then nothing overlaps. Nor can two simplices touch
// outside a shared face: those round the one's face either cover all near the point, and so overlap
// the other, or end at the rim; and if both do, the rim touches itself.
//
//   complex      simplices with ascending corners, and the matching of their facets
//   sifting      from a mesh to a complex, without its flat and duplicate simplices
//   filling      neighbours, and the rim
//   enclosure    the solid that an embedded, closed surface bounds
//   clashes      where the argument fails: the pairs that are to blame
//   spheres      the further conditions on a Delaunay mesh
namespace exact4::detail::validation {

/// Ascending vertices, and then `none`.
using Key = std::array<std::uint32_t, 5>;

/// One facet of one simplex: `width` times the simplex, plus the corner that it lacks.
using Use = std::uint32_t;

/// Distinct simplices in R^dimension, none of them flat, on distinct vertices that are borrowed.
struct Complex {
  std::span<const Point> vertices;
  std::uint32_t dimension = 0;
  std::uint32_t width = 0;
  std::vector<Key> simplices = {};

  std::uint32_t size() const { return static_cast<std::uint32_t>(simplices.size()); }
  std::uint32_t simplex(Use use) const { return use / width; }
  std::uint32_t apex(Use use) const { return simplices[use / width][use % width]; }
  Key facet(Use use) const;
  /// Of the permutation that moves the apex behind the facet.
  Sign parity(Use use) const {
    return (width - use % width) % 2 != 0 ? Sign::positive : Sign::negative;
  }

  /// The orientation of the first d corners and a point, or of the first d - 1 and two points.
  Sign side(const Key& corners, const Point& point) const;
  Sign side(const Key& corners, const Point& first, const Point& second) const;
  Point centroid(std::uint32_t id) const;
  NearestBox box(std::uint32_t id) const;
};

Point unit_vector(std::size_t axis);

/// Joins the uses of each facet in a ring, in ascending order.
class Rings {
 public:
  explicit Rings(const Complex& complex);

  Use size() const { return static_cast<Use>(next_.size()); }
  Use next(Use use) const { return next_[use]; }
  bool is_couple(Use use) const { return next_[use] != use && next_[next_[use]] == use; }

  /// Calls visit(uses) for each facet.
  template <class Visit>
  void for_each(const Visit& visit) const {
    std::vector<Use> uses;
    for (Use last = 0; last < size(); ++last) {
      if (next_[last] > last) continue;
      uses.assign(1, next_[last]);
      while (uses.back() != last) uses.push_back(next_[uses.back()]);
      visit(std::span(uses));
    }
  }

 private:
  std::vector<Use> next_;
};

/// Gathers findings, and turns positions in the complex into the mesh's ids.
class Record {
 public:
  Record(Validation& result, std::size_t max_witnesses)
      : result_(result), max_witnesses_(max_witnesses) {}

  void look_for(std::initializer_list<Symptom> symptoms) {
    for (const Symptom symptom : symptoms) result_.findings[symptom];
  }
  void add(Symptom symptom, std::initializer_list<std::uint32_t> witness) {
    Finding& finding = result_.findings[symptom];
    if (finding.count++ < max_witnesses_) finding.witnesses.emplace_back(witness);
  }

  /// Of each simplex of the complex.
  std::vector<std::uint32_t> ids;

 private:
  Validation& result_;
  std::size_t max_witnesses_;
};

}  // namespace exact4::detail::validation
