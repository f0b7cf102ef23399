#pragma once

#include <exact4/solids/detail/arrangement/host_geometry.hpp>

// The combinatorics of cutting a host: convex pieces of every dimension, each with its facets.
namespace exact4::detail::arrangement {

/// 0 is none. The host's own faces have their masks as ids.
using PieceId = std::uint32_t;

/// A facet of a piece, as twice its id. One more says that a piece as large as the host lies on the
/// positive side of this facet's border().
using FacetLink = std::uint32_t;

/// The sides of a plane that a piece has points on.
enum Reach : std::uint8_t { within_plane = 0, below = 1, above = 2, across = 3 };

/// A convex piece of a host, or one that has since been split.
struct PieceNode {
  /// Where its facets start; for a vertex, its point.
  std::uint32_t first = 0;
  std::uint32_t facet_count = 0;
  /// Once it is split: the parts below, within and above the plane `cut` have the ids from here on.
  PieceId parts = 0;
  PlaneId cut = 0;
  /// The 3 - dimension planes that a polygon or an edge lies in.
  std::array<PlaneId, 2> planes{};
  /// Parts inherit it. At first it is the mask of the host's face.
  std::uint32_t label = 0;
  std::uint32_t last_pass = 0;
  /// -1 for an id that is not in use.
  std::int8_t dimension = -1;
  Reach reach = within_plane;
  /// Bit i tells whether it lay within the plane that it was set against i planes ago.
  std::uint8_t zeros = 0;

  bool is_piece() const { return dimension >= 0 && parts == 0; }
};

/// A host cut into convex pieces that meet in common faces. Splitting a piece splits its boundary,
/// but not its neighbours: they just get more facets, which they learn of when next looked at. The
/// split pieces stay, as a search tree for each face of the host.
class Subdivision {
 public:
  explicit Subdivision(HostGeometry& geometry) : geometry_(&geometry) {}

  /// Starts from the faces of the geometry's host.
  void reset();

  PieceId size() const { return static_cast<PieceId>(nodes_.size()); }
  PieceNode& operator[](PieceId piece) { return nodes_[piece]; }
  const PieceNode& operator[](PieceId piece) const { return nodes_[piece]; }
  std::size_t bytes() const;

  /// Valid until the next change.
  std::span<const FacetLink> facets(PieceId piece) const {
    const PieceNode& node = nodes_[piece];
    return {links_.data() + (node.dimension > 0 ? node.first : 0), node.facet_count};
  }
  /// For a facet of a piece as large as a solid host: the plane that its links refer to.
  PlaneId border(PieceId facet) const;

  /// Replaces the facets that have been split by their parts.
  void refresh(PieceId piece);

  /// A pass looks at each piece once, whether to split it by one plane or to visit it.
  void start_pass() { ++pass_; }
  /// Splits the piece if the plane crosses it.
  Reach split(PieceId piece, PlaneId plane);
  /// Splits the piece, and gives what of its closure lies within the plane or, unless
  /// `is_equation`, above it. That must be one piece or none.
  PieceId clip(PieceId piece, PlaneId plane, bool is_equation);

  /// Calls visit(id) for the piece and each piece of its boundary.
  template <class Visit>
  void visit_closure(PieceId piece, const Visit& visit) {
    if (nodes_[piece].last_pass == pass_) return;
    nodes_[piece].last_pass = pass_;
    refresh(piece);
    visit(piece);
    for (std::uint32_t at = 0; at < nodes_[piece].facet_count; ++at) {
      visit_closure(links_[nodes_[piece].first + at] >> 1, visit);
    }
  }

 private:
  void append_parts(FacetLink link);
  void divide(PieceId piece, PlaneId plane);
  void link_half(PieceId piece, Reach side);
  void link_section(PieceId piece);

  HostGeometry* geometry_;
  std::vector<PieceNode> nodes_;
  std::vector<FacetLink> links_;
  std::uint32_t pass_ = 0;
  PieceId largest_within_ = 0;
};

/// The planes of one hull in another's geometry: its equations, and then its facets.
struct Constraints {
  PlaneId first = 0;
  int equation_count = 0;
  int facet_count = 0;

  Constraints(HostGeometry& geometry, const InputHull& hull);
  PlaneId facet(int index) const { return first + equation_count + index; }

  /// The part of a closed piece that lies in the hull, or none. No two facets of the piece may lie
  /// in one flat. Bit facet_count - 1 - i of PieceNode::zeros then tells of facet i.
  PieceId clip(Subdivision& subdivision, PieceId piece) const;
};

}  // namespace exact4::detail::arrangement
