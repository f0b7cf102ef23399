#include <algorithm>
#include <tuple>
#include <unordered_map>
#include <utility>

#include <exact4/verify/detail/proof.hpp>

// Step 3. Each round clips the pieces of the round before by the tetrahedra near them, and keeps
// what has a lower dimension. So four rounds find all.
namespace exact4::detail::verify {
namespace {

using Pieces = std::vector<std::unique_ptr<ConvexPiece>>;

constexpr std::uint64_t hull_bits = (1U << TetrahedronHull::most_forms) - 1;

/// Strings the zeros of a piece's tetrahedra together, leaving room for one more tetrahedron.
/// `label` names them all.
std::uint64_t zeros_in(const ConvexPiece& piece, const Label& label) {
  std::uint64_t zeros = 0;
  for (const Atom& atom : piece.atoms) {
    zeros |= std::ranges::lower_bound(label, atom.tetrahedron, {}, &Atom::tetrahedron)->zeros;
    zeros <<= TetrahedronHull::most_forms;
  }
  return zeros;
}

/// Adds the intersection of the open piece and the atom, unless it is empty. `common` is the
/// intersection of the closed piece and the atom's whole tetrahedron.
void add_piece(const Proof& proof, const ConvexPiece& piece, Atom atom,
               const std::vector<Corner>& common, Pieces& found) {
  const auto is_in_closed_atom = [&](const Corner& corner) {
    return (corner.zeros & atom.zeros) == atom.zeros;
  };
  // The closures' intersection meets both open sets unless a further form is zero on all of it.
  std::uint64_t always_zero = ~std::uint64_t{0};
  for (const Corner& corner : common) {
    if (is_in_closed_atom(corner)) always_zero &= corner.zeros;
  }
  if (always_zero != (zeros_in(piece, piece.atoms) | atom.zeros)) return;

  ConvexPiece& next = *found.emplace_back(std::make_unique<ConvexPiece>());
  next.atoms = piece.atoms;
  next.atoms.insert(std::ranges::upper_bound(next.atoms, atom), atom);
  for (const Corner& corner : common) {
    if (!is_in_closed_atom(corner)) continue;
    next.vertices.push_back(proof.require_vertex(corner.point, next.atoms));
  }
  std::ranges::sort(next.vertices);
  // With its lists' blocks, and its box.
  proof.take_memory(sizeof(ConvexPiece) + 200 + 2 * next.vertices.size() * sizeof(Id));
}

/// The pieces of lower dimension that the atoms of one tetrahedron cut from some of the pieces.
Pieces cut_pieces(const Proof& proof, Id tetrahedron, std::size_t first,
                  const std::vector<Id>& near) {
  const TetrahedronHull& hull = proof.hulls[tetrahedron];
  std::unordered_map<Id, Signs> signs_of_vertex;
  Pieces found;
  for (const Id position : near) {
    const ConvexPiece& piece = *proof.pieces[first + position];
    unsigned positive = 0, negative = 0;  // The forms that are so somewhere on the piece.
    for (const Id vertex : piece.vertices) {
      const auto [entry, is_new] = signs_of_vertex.try_emplace(vertex);
      if (is_new) entry->second = hull.signs_at(proof.points[vertex]);
      positive |= hull_bits & ~(entry->second.zeros | entry->second.negatives);
      negative |= entry->second.negatives;
    }
    // A form that takes only one sign has it all over the open piece.
    if ((negative & ~positive) != 0 || (positive & ~negative & hull.equations()) != 0) continue;
    if (negative == 0) continue;  // The piece lies within one atom.

    std::vector<Corner> closure;
    closure.reserve(piece.vertices.size());
    for (const Id vertex : piece.vertices) {
      closure.push_back({proof.points[vertex], zeros_in(piece, proof.faces[0][vertex].label)});
    }
    const std::vector<Corner> common = hull.clip(std::move(closure));
    for (const unsigned zeros : hull.faces()) {
      const bool lowers_dimension = (zeros & (positive | negative)) != 0;
      if (lowers_dimension) add_piece(proof, piece, {tetrahedron, zeros}, common, found);
    }
  }
  return found;
}

Pieces atoms_as_pieces(const Proof& proof, Id tetrahedron) {
  const TetrahedronHull& hull = proof.hulls[tetrahedron];
  Pieces found;
  for (const unsigned zeros : hull.faces()) {
    add_piece(proof, ConvexPiece(), {tetrahedron, zeros}, hull.corners(), found);
  }
  return found;
}

BoxTree tree_of_pieces(const Proof& proof, std::size_t first) {
  std::vector<Box> boxes(proof.pieces.size() - first);
  check_all(boxes.size(), [&](Id k) {
    for (const Id vertex : proof.pieces[first + k]->vertices)
      boxes[k].add(proof.faces[0][vertex].box);
    boxes[k] = boxes[k].opened();
  });
  return BoxTree(std::move(boxes));
}

/// Of the pieces with the same vertices, only the first stays.
void drop_repeats(Pieces& pieces, std::size_t vertex_count) {
  std::vector<std::vector<Id>> by_first_vertex(vertex_count);
  for (Id id = 0; id < pieces.size(); ++id) by_first_vertex[pieces[id]->vertices[0]].push_back(id);
  check_all(vertex_count, [&](Id vertex) {
    std::vector<Id> ids = std::move(by_first_vertex[vertex]);
    std::ranges::sort(ids, [&](Id a, Id b) {
      return std::tie(pieces[a]->vertices, a) < std::tie(pieces[b]->vertices, b);
    });
    for (std::size_t k = ids.size(); k-- > 1;) {
      if (pieces[ids[k]]->vertices == pieces[ids[k - 1]]->vertices) pieces[ids[k]].reset();
    }
  });
  std::erase(pieces, nullptr);
}

}  // namespace

void find_pieces(Proof& proof) {
  std::size_t first_fresh = 0;
  for (int atom_count = 1; atom_count <= 4; ++atom_count) {
    const BoxTree fresh = tree_of_pieces(proof, first_fresh);
    std::vector<Pieces> found(proof.hulls.size());
    proof.check_each(found.size(), [&](Id id) {
      found[id] = atom_count == 1
                      ? atoms_as_pieces(proof, id)
                      : cut_pieces(proof, id, first_fresh, fresh.meeting(proof.hull_boxes[id]));
    });
    first_fresh = proof.pieces.size();
    for (Pieces& some : found) std::ranges::move(some, std::back_inserter(proof.pieces));
    if (proof.pieces.size() > first_fresh) drop_repeats(proof.pieces, proof.points.size());
  }
  proof.check_each(proof.pieces.size(), [&](Id id) {
    std::vector<const Vector*> points;
    for (const Id vertex : proof.pieces[id]->vertices) points.push_back(&proof.points[vertex]);
    const Flat& flat = proof.pieces[id]->flat = Flat(points);
    for (int axis = 1; axis <= 4; ++axis) proof.take_memory(heap_bytes(flat.direction(axis)));
  });

  const std::array<Vector, 5> units{{{1}, {0, 1}, {0, 0, 1}, {0, 0, 0, 1}, {0, 0, 0, 0, 1}}};
  std::vector<const Vector*> basis(proof.claims.space + 1);
  for (std::size_t k = 0; k < basis.size(); ++k) basis[k] = &units[k];
  proof.pieces.emplace_back(std::make_unique<ConvexPiece>())->flat = Flat(basis);
}

}  // namespace exact4::detail::verify
