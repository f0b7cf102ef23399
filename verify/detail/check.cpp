#include <algorithm>
#include <memory_resource>
#include <numeric>
#include <span>
#include <tuple>
#include <unordered_map>
#include <unordered_set>

#include <exact4/kernel/detail/parallel_sort.hpp>
#include <exact4/kernel/numbers/detail/gmp.hpp>
#include <exact4/verify/detail/proof.hpp>

namespace exact4::detail::verify {
namespace {

std::array<Vector, 4> points_of(const Shape& simplex) {
  std::array<Vector, 4> points;
  for (std::size_t k = 0; k < 4; ++k) {
    points[k] = to_vector(simplex.point(std::min(k, simplex.point_count() - 1)));
  }
  return points;
}

/// A tetrahedron whose hyperplane has the same sides in R^4 as the simplex has in its own space.
std::array<Vector, 4> completed(const Shape& simplex, int space) {
  std::array<Vector, 4> points = points_of(simplex);
  if (space < 4) points[3] = {1, 0, 0, 0, -1};
  if (space < 3) points[2] = {1, 0, 0, 1, 0};
  return points;
}

/// Step 1.
void check_input(const Shapes& input, Proof& proof) {
  const Shapes& stored = proof.claims.tetrahedra;
  if (stored.size() != input.size()) {
    throw Fault("it is of other input: " + std::to_string(stored.size()) + ' ' +
                std::string(simplices_word(proof.claims.space)) + ", not " +
                std::to_string(input.size()));
  }
  proof.hulls.resize(input.size());
  proof.check_each(input.size(), [&](Id id) {
    const std::array<Vector, 4> points = points_of(input[id]);
    if (points != points_of(stored[id])) {
      throw Fault("it is of other input: " + std::string(simplex_word(proof.claims.space)) + ' ' +
                  std::to_string(id) + " differs");
    }
    proof.hulls[id] = TetrahedronHull(points);
    // A form has about thrice the digits of a point.
    for (const Vector& point : points) proof.take_memory(4 * (sizeof(Vector) + heap_bytes(point)));
  });
}

void check_label(const Proof& proof, FaceId id) {
  const Label& label = proof.face(id).label;
  if (proof.entries(label) == proof.claims.labels[id.dimension][id.id]) return;
  throw Fault(proof.name(id) +
              (id.dimension == 0 ? " has a wrong place or label" : " has a wrong label") +
              ": it lies in " + proof.names(label));
}

/// Step 2.
void label_vertices(Proof& proof) {
  proof.points.resize(proof.claims.vertices.size());
  check_all(proof.points.size(), [&](Id id) {
    proof.points[id] = to_vector(proof.claims.vertices[id]);
    proof.take_memory(2 * (sizeof(Vector) + heap_bytes(proof.points[id]) + sizeof(Box)));
  });
  std::vector<Id>& order = proof.by_point;
  order.resize(proof.points.size());
  std::iota(order.begin(), order.end(), 0);
  parallel_sort(std::span(order), 1024, [&](Id a, Id b) {
    return std::tie(proof.points[a], a) < std::tie(proof.points[b], b);
  });
  const auto twin = std::ranges::adjacent_find(
      order, {}, [&](Id id) -> auto& { return proof.points[id]; });
  if (twin != order.end())
    throw Fault(proof.name({0, twin[0]}) + " and " + proof.name({0, twin[1]}) + " coincide");
  const std::vector<Box> boxes = boxes_of_points(proof.points);
  proof.hull_boxes.resize(proof.hulls.size());
  proof.check_each(proof.hulls.size(), [&](Id id) {
    for (const Corner& corner : proof.hulls[id].corners()) {
      const Atom atom{id, static_cast<unsigned>(corner.zeros)};
      proof.hull_boxes[id].add(boxes[proof.require_vertex(corner.point, {atom})]);
    }
  });
  const BoxTree tetrahedra(proof.hull_boxes);
  proof.check_each(boxes.size(), [&](Id id) {
    Face& vertex = proof.faces[0][id];
    vertex.box = boxes[id];
    for (const Id near : tetrahedra.meeting(vertex.box)) {
      const Signs signs = proof.hulls[near].signs_at(proof.points[id]);
      if (proof.hulls[near].holds(signs)) vertex.label.push_back({near, signs.zeros});
    }
    check_label(proof, {0, id});
  });
}

/// The label of the open hull of two open convex sets: each tetrahedron that holds both, with the
/// forms that are zero on both.
Label common_label(const Label& first, const Label& second) {
  Label common;
  for (const Atom& atom : first) {
    const auto other = std::ranges::lower_bound(second, atom.tetrahedron, {}, &Atom::tetrahedron);
    if (other == second.end() || other->tetrahedron != atom.tetrahedron) continue;
    common.push_back({atom.tetrahedron, atom.zeros & other->zeros});
  }
  return common;
}

/// Gives a face the box and the label of the hull of its facets.
void label_by_facets(Proof& proof, FaceId id) {
  Face& face = proof.faces[id.dimension][id.id];
  bool has_facet = false;
  for (const FaceId entry : proof.boundary(id)) {
    if (entry.dimension != id.dimension - 1) continue;
    const Face& facet = proof.face(entry);
    face.label = has_facet ? common_label(face.label, facet.label) : facet.label;
    face.box.add(facet.box);
    has_facet = true;
  }
  if (!has_facet) throw Fault(proof.name(id) + " has no facets");
}

/// Finds the faces that lie in a piece, by their labels.
class Contents {
 public:
  explicit Contents(const Proof& proof) : proof_(proof), of_tetrahedron_(proof.hulls.size()) {}

  void add_dimension(int dimension) {
    for (Id id = 0; id < proof_.faces[dimension].size(); ++id) {
      all_.push_back({dimension, id});
      for (const Atom& atom : proof_.faces[dimension][id].label)
        of_tetrahedron_[atom.tetrahedron].emplace_back(atom.zeros, all_.back());
    }
    check_all(of_tetrahedron_.size(), [&](Id id) { std::ranges::sort(of_tetrahedron_[id]); });
  }

  std::vector<FaceId> of(const ConvexPiece& piece) const {
    if (piece.atoms.empty()) return all_;
    std::span<const Entry> fewest = of(piece.atoms[0]);
    for (const Atom& atom : piece.atoms) {
      if (of(atom).size() < fewest.size()) fewest = of(atom);
    }
    std::vector<FaceId> inside;
    for (const Entry& entry : fewest) {
      const auto has = [&](Atom atom) {
        return std::ranges::binary_search(proof_.face(entry.second).label, atom);
      };
      if (std::ranges::all_of(piece.atoms, has)) inside.push_back(entry.second);
    }
    return inside;
  }

 private:
  /// An atom's zeros, and a face in it.
  using Entry = std::pair<unsigned, FaceId>;

  std::span<const Entry> of(Atom atom) const {
    return std::ranges::equal_range(of_tetrahedron_[atom.tetrahedron], atom.zeros, {},
                                    &Entry::first);
  }

  const Proof& proof_;
  std::vector<FaceId> all_;
  std::vector<std::vector<Entry>> of_tetrahedron_;
};

/// Neighbouring ids stay near each other in a table.
struct ByNumber {
  std::size_t operator()(FaceId face) const { return std::size_t{5} * face.id + face.dimension; }
  std::size_t operator()(Side side) const {
    return std::size_t{2} * side.facet + (side.sign > 0 ? 1 : 0);
  }
};

/// Step 5. `inside` is the faces that lie in the piece, up to its own dimension.
void check_tiling(const Proof& proof, const ConvexPiece& piece, const std::vector<FaceId>& inside) {
  const int dimension = piece.flat.dimension();
  const auto place = [&] { return piece.atoms.empty() ? "" : " in " + proof.names(piece.atoms); };
  std::pmr::monotonic_buffer_resource memory;
  std::pmr::unordered_map<Side, FaceId, ByNumber> owners(&memory);
  std::pmr::unordered_set<FaceId, ByNumber> reached(inside.size(), &memory);
  for (const FaceId id : inside) {
    if (id.dimension != dimension) continue;
    reached.insert(id);
    proof.add_faces_below(id, reached);
    for (const Side side : proof.face(id).sides) {
      const auto [owner, is_first] = owners.try_emplace(side, id);
      if (is_first) continue;
      throw Fault(proof.name(owner->second) + " and " + proof.name(id) + " overlap beside " +
                  proof.name({dimension - 1, side.facet}));
    }
  }
  if (reached.empty()) {
    throw Fault("a face of dimension " + std::to_string(dimension) + " is missing" + place());
  }
  for (const FaceId id : inside) {
    if (id.dimension == dimension - 1 &&
        !(owners.contains({id.id, 1}) && owners.contains({id.id, -1}))) {
      throw Fault("no face of dimension " + std::to_string(dimension) + place() +
                  " lists a side of " + proof.name(id) + ": one is missing, or runs on through it");
    }
    if (!reached.contains(id)) {
      throw Fault("no face of dimension " + std::to_string(dimension) + place() + " lists " +
                  proof.name(id));
    }
  }
}

/// Steps 4 and 5, when all lower faces are proved.
void prove_dimension(Proof& proof, int dimension, Contents& contents) {
  std::vector<Face>& faces = proof.faces[dimension];
  if (dimension > 0 && dimension < proof.claims.space) {
    proof.check_each(faces.size(), [&](Id id) { label_by_facets(proof, {dimension, id}); });
  }
  contents.add_dimension(dimension);
  std::vector<const ConvexPiece*> pieces;
  for (const auto& piece : proof.pieces) {
    if (piece->flat.dimension() == dimension) pieces.push_back(piece.get());
  }
  std::vector<std::vector<FaceId>> inside(pieces.size());
  proof.check_each(pieces.size(), [&](Id k) {
    inside[k] =
        dimension == 0 ? std::vector<FaceId>{{0, pieces[k]->vertices[0]}} : contents.of(*pieces[k]);
  });
  for (std::size_t k = 0; k < pieces.size(); ++k) {
    for (const FaceId id : inside[k]) {
      if (id.dimension == dimension) faces[id.id].flat = &pieces[k]->flat;
    }
  }
  proof.check_each(faces.size(), [&](Id id) {
    if (faces[id].flat == nullptr) {
      throw Fault(proof.name({dimension, id}) + " is no face: it lies in " +
                  proof.names(faces[id].label) +
                  ", and so in no intersection of its own dimension");
    }
    if (dimension > 0) prove_region(proof, {dimension, id});
  });
  proof.check_each(pieces.size(),
                   [&](Id k) { check_tiling(proof, *pieces[k], std::exchange(inside[k], {})); });
  if (dimension < proof.claims.space)
    proof.check_each(faces.size(), [&](Id id) { check_label(proof, {dimension, id}); });
}

/// Step 6.
void check_cell(const Proof& proof, Id id) {
  const int space = proof.claims.space;
  const Face& cell = proof.faces[space][id];
  check_all(cell.sides.size(), [&](Id k) {
    const Side side = cell.sides[k];
    const Face& wall = proof.faces[space - 1][side.facet];
    const int turn =
        orientation_along(completed(proof.claims.tetrahedra[wall.label[0].tetrahedron], space),
                          cell.flat->axis_across(*wall.flat));
    const bool is_positive = turn == side.sign;
    if (proof.claims.cells_beside[side.facet][is_positive ? 1 : 0] == id) return;
    throw Fault(proof.name({space - 1, side.facet}) +
                " names a wrong cell: " + proof.name({space, id}) + " lies on its " +
                (is_positive ? "positive" : "negative") + " side");
  });
  if (id > 0 && to_mpq(proof.claims.volumes[id - 1]) != cell.volume.value()) {
    throw Fault(proof.name({space, id}) + " has a wrong volume: it is " +
                cell.volume.value().get_str());
  }
}

}  // namespace

std::optional<std::string> find_fault(const Shapes& input, const Claims& claims,
                                      const Progress& progress, const TakeMemory& take_memory) {
  Proof proof{claims, progress, take_memory};
  for (int dimension = 0; dimension <= claims.space; ++dimension) {
    // Its label, sides and volume, and its entries in the sets of step 5.
    constexpr std::size_t bytes_beside_face = 320;
    take_memory(claims.boundaries[dimension].size() * (sizeof(Face) + bytes_beside_face));
    proof.faces[dimension].resize(claims.boundaries[dimension].size());
  }
  try {
    check_input(input, proof);
    label_vertices(proof);
    find_pieces(proof);
    Contents contents(proof);
    for (int dimension = 0; dimension <= claims.space; ++dimension)
      prove_dimension(proof, dimension, contents);
    proof.check_each(proof.faces[claims.space].size(), [&](Id id) { check_cell(proof, id); });
  } catch (const Fault& fault) {
    return fault.what();
  }
  proof.release();
  return std::nullopt;
}

}  // namespace exact4::detail::verify
