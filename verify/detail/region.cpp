#include <algorithm>
#include <numeric>
#include <optional>

#include <exact4/verify/detail/proof.hpp>

// Step 4. The sides of the facets are joined round each ridge into shells, and the parity along a
// ray tells which shells are inside. Rays start at symbolically perturbed points, and so graze
// nothing.
namespace exact4::detail::verify {
namespace {

/// The point vertex + t steps[0] + t^2 steps[1] + ..., and then likewise along x, y, z and w, for
/// every small enough t > 0. No form that reads an axis is zero there.
struct PerturbedPoint {
  struct Step {
    const Vector* direction;
    int sign;
  };
  Id vertex;
  std::vector<Step> steps;
};

int sign_at(const Proof& proof, const Vector& form, const PerturbedPoint& point) {
  int sign = verify::sign_at(form, proof.points[point.vertex]);
  for (const PerturbedPoint::Step& step : point.steps) {
    if (sign == 0) sign = step.sign * verify::sign_at(form, *step.direction);
  }
  for (int axis = 1; axis <= 4 && sign == 0; ++axis) sign = sgn(form[axis]);
  return sign;
}

PerturbedPoint point_in(const Proof& proof, FaceId id);

/// A perturbed point in the flat of `id`, just off one of its facets.
PerturbedPoint point_beside(const Proof& proof, FaceId id, Side side) {
  const FaceId facet{id.dimension - 1, side.facet};
  const Flat& flat = *proof.face(id).flat;
  PerturbedPoint point = point_in(proof, facet);
  point.steps.push_back({&flat.direction(flat.axis_across(*proof.face(facet).flat)), side.sign});
  return point;
}

/// A perturbed point in a proved face, or as near to it as one likes.
PerturbedPoint point_in(const Proof& proof, FaceId id) {
  return id.dimension == 0 ? PerturbedPoint{id.id, {}}
                           : point_beside(proof, id, proof.face(id).sides[0]);
}

/// Whether the ray from the perturbed point down `axis` crosses a proved face, seen in the
/// coordinates that are the face's free axes and `axis`. It does if the perturbed point is above
/// the face, and a ray from its shadow there crosses an odd number of the face's facets.
bool ray_crosses(const Proof& proof, const PerturbedPoint& point, int axis, FaceId id) {
  const Face& face = proof.face(id);
  if (face.flat->is_free(axis)) return false;  // The last free axis runs along the face.
  Box shadow = proof.faces[0][point.vertex].box;
  for (int other = 1; other <= 4; ++other) {
    if (!face.flat->is_free(other)) shadow = shadow.stretched(other);
  }
  if (!shadow.meets(face.box) || sign_at(proof, face.flat->equation(axis), point) < 0) return false;
  bool is_odd = id.dimension == 0;
  for (const Side& side : face.sides) {
    is_odd ^=
        ray_crosses(proof, point, face.flat->last_free_axis(), {id.dimension - 1, side.facet});
  }
  return is_odd;
}

/// In pairs, as a long sum of fractions grows.
mpq_class sum(const std::vector<mpq_class>& terms, std::size_t first, std::size_t last) {
  if (last - first <= 1) return first == last ? 0 : terms[first];
  return sum(terms, first, (first + last) / 2) + sum(terms, (first + last) / 2, last);
}

/// The part of a flat that a face's facets enclose. The sides of facets_[f] have the numbers 2 f
/// (negative) and 2 f + 1 (positive). A shell is a set of sides that face each other round ridges.
class Region {
 public:
  Region(const Proof& proof, FaceId id)
      : proof_(proof), id_(id), flat_(*proof.face(id).flat), tree_(list_facets()) {
    parent_.resize(2 * facets_.size());
    std::iota(parent_.begin(), parent_.end(), 0);
  }

  void prove(Face& face) {
    join_sides_round_ridges();
    std::map<Id, std::vector<Id>> by_root;
    for (Id number = 0; number < parent_.size(); ++number) by_root[root(number)].push_back(number);
    const std::vector<std::pair<Id, std::vector<Id>>> shells(by_root.begin(), by_root.end());

    // The unbounded cell can have most of all the walls.
    std::vector<std::optional<mpq_class>> enclosed(shells.size());
    check_all(shells.size(), [&](Id k) {
      if (!holds(point_beside(proof_, id_, side(shells[k].first)))) return;
      std::vector<mpq_class> cones(shells[k].second.size());
      check_all(cones.size(), [&](Id at) { cones[at] = cone_volume(side(shells[k].second[at])); });
      enclosed[k] = sum(cones, 0, cones.size());
    });
    std::vector<int> sides_inside(facets_.size());
    std::vector<mpq_class> volumes;
    for (std::size_t k = 0; k < shells.size(); ++k) {
      if (!enclosed[k]) continue;
      for (const Id number : shells[k].second) {
        ++sides_inside[number / 2];
        face.sides.push_back(side(number));
      }
      volumes.push_back(std::move(*enclosed[k]));
    }
    for (std::size_t f = 0; f < facets_.size(); ++f) {
      if (sides_inside[f] == listings_[f]) continue;
      fail("lists " + proof_.name(facet_id(f)) + " " + std::to_string(listings_[f]) +
           " times, but lies on " + std::to_string(sides_inside[f]) + " of its sides");
    }
    const auto parts = std::ranges::count_if(volumes, [](const mpq_class& v) { return v > 0; }) +
                       (is_unbounded() ? 1 : 0);
    if (parts == 0) fail("encloses nothing");
    if (parts > 1)
      fail("is not connected: its boundary encloses " + std::to_string(parts) + " parts");
    if (!is_unbounded()) face.volume = sum(volumes, 0, volumes.size());
    check_loose_faces();
  }

 private:
  /// A facet as it leaves a ridge, in the plane of the two free axes that the ridge lacks.
  struct FacetRay {
    mpz_class x, y;
    Id clockwise_side;
    Id counterclockwise_side;
  };

  [[noreturn]] void fail(const std::string& cause) const {
    throw Fault(proof_.name(id_) + " " + cause);
  }
  bool is_unbounded() const { return id_ == FaceId{proof_.claims.space, 0}; }
  FaceId facet_id(std::size_t f) const { return {id_.dimension - 1, facets_[f]}; }
  Side side(Id number) const { return {facets_[number / 2], number % 2 == 0 ? -1 : 1}; }

  BoxTree list_facets() {
    std::vector<Box> boxes;
    for (const FaceId entry : proof_.boundary(id_)) {
      if (entry.dimension < id_.dimension - 1) {
        loose_.push_back(entry);
      } else if (!facets_.empty() && facets_.back() == entry.id) {
        ++listings_.back();
      } else {
        facets_.push_back(entry.id);
        listings_.push_back(1);
        boxes.push_back(proof_.face(entry).box);
      }
    }
    return BoxTree(std::move(boxes));
  }

  Id root(Id number) {
    while (parent_[number] != number) number = parent_[number] = parent_[parent_[number]];
    return number;
  }

  FacetRay ray_of(Id f, Side ridge) const {
    const Flat& facet = *proof_.face(facet_id(f)).flat;
    const int across = flat_.axis_across(facet);
    const int along = facet.axis_across(*proof_.faces[id_.dimension - 2][ridge.facet].flat);
    // The ray is at right angles to this normal, and moves the axis `along` by ridge.sign.
    const Vector& normal = facet.equation(across);
    const int turn = along < across ? ridge.sign : -ridge.sign;
    return {turn * normal[std::max(along, across)], -turn * normal[std::min(along, across)],
            2 * f + (turn < 0 ? 1 : 0), 2 * f + (turn > 0 ? 1 : 0)};
  }

  void join_sides_round_ridges() {
    std::map<Id, std::vector<FacetRay>> rays_of_ridge;
    for (Id f = 0; f < facets_.size(); ++f) {
      for (const Side ridge : proof_.face(facet_id(f)).sides) {
        rays_of_ridge[ridge.facet].push_back(ray_of(f, ridge));
      }
    }
    for (auto& [ridge, rays] : rays_of_ridge) {
      std::ranges::sort(rays, [](const FacetRay& a, const FacetRay& b) {
        const auto is_upper = [](const FacetRay& ray) {
          return ray.y > 0 || (ray.y == 0 && ray.x > 0);
        };
        return is_upper(a) != is_upper(b) ? is_upper(a) : a.x * b.y > a.y * b.x;
      });
      int listings = 0;
      for (std::size_t k = 0; k < rays.size(); ++k) {
        const Id next = root(rays[(k + 1) % rays.size()].clockwise_side);
        parent_[root(rays[k].counterclockwise_side)] = next;
        listings += listings_[rays[k].clockwise_side / 2];
      }
      if (listings % 2 != 0)
        fail("has a boundary that is open at " + proof_.name({id_.dimension - 2, ridge}));
    }
  }

  /// By the parity of the facets below the perturbed point.
  bool holds(const PerturbedPoint& point) const {
    const int axis = flat_.last_free_axis();
    bool is_inside = is_unbounded();
    for (const Id f : tree_.meeting(ray_box(point, axis))) {
      is_inside ^= listings_[f] % 2 != 0 && ray_crosses(proof_, point, axis, facet_id(f));
    }
    return is_inside;
  }

  Box ray_box(const PerturbedPoint& point, int axis) const {
    Box box = proof_.faces[0][point.vertex].box;
    for (int other = 1; other <= 4; ++other) {
      if (other == axis || !flat_.is_free(other)) box = box.stretched(other);
    }
    return box;
  }

  /// The signed volume of the cone from the origin over a facet: base times height, over the
  /// dimension.
  mpq_class cone_volume(Side side) const {
    const Face& facet = proof_.faces[id_.dimension - 1][side.facet];
    const int axis = flat_.axis_across(*facet.flat);
    const Vector& equation = facet.flat->equation(axis);
    return facet.volume.value() *
           (mpq_class(side.sign * equation[0]) / (id_.dimension * equation[axis]));
  }

  void check_loose_faces() const {
    if (loose_.empty()) return;
    std::set<FaceId> listed_already;
    for (const FaceId entry : proof_.boundary(id_)) proof_.add_faces_below(entry, listed_already);
    for (const FaceId entry : loose_) {
      if (!listed_already.insert(entry).second) {
        fail("lists " + proof_.name(entry) + ", which the rest of its boundary holds already");
      }
      if (!std::ranges::includes(proof_.face(entry).label, proof_.face(id_).label) ||
          !holds(point_in(proof_, entry))) {
        fail("lists " + proof_.name(entry) + ", which lies outside it");
      }
    }
  }

  const Proof& proof_;
  FaceId id_;
  const Flat& flat_;
  std::vector<Id> facets_;
  std::vector<int> listings_;  // How often the boundary lists each facet.
  std::vector<FaceId> loose_;
  BoxTree tree_;  // After the three above, which list_facets() fills.
  std::vector<Id> parent_;
};

void prove_edge(Proof& proof, Id id) {
  const std::vector<FaceId>& ends = proof.boundary({1, id});
  if (ends.size() != 2 || ends[0] == ends[1])
    throw Fault(proof.name({1, id}) + " does not have two ends");
  Face& edge = proof.faces[1][id];
  const auto at = [&](FaceId end) -> mpq_class {
    return mpq_class(proof.points[end.id][edge.flat->last_free_axis()]) / proof.points[end.id][0];
  };
  const mpq_class length = at(ends[1]) - at(ends[0]);
  edge.sides = {{ends[0].id, sgn(length)}, {ends[1].id, -sgn(length)}};
  edge.volume = abs(length);
}

}  // namespace

void prove_region(Proof& proof, FaceId id) {
  if (id.dimension == 1) return prove_edge(proof, id.id);
  Region(proof, id).prove(proof.faces[id.dimension][id.id]);
}

}  // namespace exact4::detail::verify
