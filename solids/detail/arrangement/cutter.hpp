#pragma once

#include <exact4/solids/detail/arrangement/scene.hpp>
#include <exact4/solids/detail/arrangement/subdivision.hpp>

// Step 2 of state.hpp. For each cutter, a second copy of the host is clipped to their common part.
// That finds the pieces to split, and tells which of the cutter's facets matter.
namespace exact4::detail::arrangement {

/// Cuts one tetrahedron after another by those that meet it, until each piece has one label. A
/// piece is only split by a tetrahedron that meets its interior.
class Cutter {
 public:
  /// The limit, if there is one, is charged with the working memory.
  Cutter(const Scene& scene, const FlatLists& cutters, MemoryLimit* limit = nullptr);
  Cutter(const Cutter&) = delete;
  Cutter& operator=(const Cutter&) = delete;
  ~Cutter();

  /// Afterwards all pieces know their present facets, and equal labels have equal numbers.
  void cut(Id host);

  HostGeometry& geometry() { return geometry_; }
  Subdivision& subdivision() { return subdivision_; }
  /// Appends the input faces of a PieceNode::label, in no order.
  void append_label(std::uint32_t label, std::vector<Slot>& faces) const;

 private:
  /// Labels form a tree: each is its parent, and one more face.
  struct Label {
    Slot face = 0;
    std::uint32_t parent = 0;
    std::uint32_t last_child = 0;
    std::uint32_t older_sibling = 0;
  };

  void insert(Id other);
  void find_pieces_that_meet(PieceId common);
  void clip_pieces(PlaneId plane, bool is_equation);
  std::uint32_t extended(std::uint32_t label, Slot face, std::uint32_t first_new);
  void charge();

  const Scene& scene_;
  const FlatLists& cutters_;
  MemoryLimit* limit_;
  std::size_t charged_ = 0;
  HostGeometry geometry_;
  Subdivision subdivision_;
  Subdivision overlap_;  // A second copy of the host, cut down to what it shares with one other.
  std::vector<Label> labels_;
  std::vector<PieceId> met_;
  std::vector<std::pair<PieceId, PieceId>> pending_;
};

}  // namespace exact4::detail::arrangement
