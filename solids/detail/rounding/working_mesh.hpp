#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include <exact4/solids/detail/rounding/original.hpp>
#include <exact4/solids/rounding.hpp>

// The combinatorics of edits. mender.hpp has the method and the terms.
namespace exact4::detail::rounding {

/// Up to five vertices, by their ids.
struct Face {
  std::array<std::uint32_t, 5> ids{};
  std::uint32_t size = 0;

  void push_back(std::uint32_t id) { ids[size++] = id; }
  std::uint32_t operator[](std::size_t k) const { return ids[k]; }
  const std::uint32_t* begin() const { return ids.data(); }
  const std::uint32_t* end() const { return ids.data() + size; }
  std::uint32_t* begin() { return ids.data(); }
  std::uint32_t* end() { return ids.data() + size; }
  friend auto operator<=>(const Face&, const Face&) = default;
};

struct Vertex {
  Vector4 at;
  /// The box round the exact points that it stands for, seen from `at`, in units.
  Vector4 low;
  Vector4 high;
};

/// A part of an exact simplex, moved.
struct RoundedPiece {
  Face corners;
  Id source;
};

/// Splits each of one or two faces at a point inside it, and makes those points one vertex. For a
/// single vertex that is a move, and for two a weld.
struct Edit {
  /// One of the faces, or the next unused id.
  std::uint32_t id = 0;
  Vertex vertex;
  std::vector<Id> removed;
  std::vector<RoundedPiece> added;
};

/// A mesh in doubles under repair. It is always the image of a subdivision of the exact mesh, less
/// the slivers that collapsed or cancelled, so it stays closed and oriented if that was.
class WorkingMesh {
 public:
  /// On the nearest doubles. `original` must outlive this.
  explicit WorkingMesh(const Original& original);

  const Vertex& vertex(std::uint32_t id) const { return vertices_[id]; }
  std::size_t valence(std::uint32_t id) const { return by_vertex_[id].size(); }
  /// Ids are never reused, and a piece never changes.
  const RoundedPiece& piece(Id id) const { return pieces_[id]; }
  std::size_t piece_count() const { return pieces_.size(); }
  bool holds(Id id) const { return is_held_[id]; }
  std::span<const Id> pieces_of(Id source) const { return by_source_[source]; }

  /// `second` is empty for a move. Nothing if the edit would lose a vertex or more than a sliver,
  /// or lay two pieces on each other that can be neither cancelled nor joined.
  std::optional<Edit> plan(const Face& first, const Face& second, const Vertex& vertex) const;
  /// The added pieces get the next ids, in order.
  void apply(const Edit& edit);

  /// The pieces in the order of their sources, and their ids.
  RoundedMesh to_mesh(std::vector<Id>& ids) const;

 private:
  /// What becomes of two pieces with the same corners.
  enum class Duplicates { cancel_if_opposed, cancel, join, are_refused };

  static Duplicates rule_for(const Original& original);
  void add(const RoundedPiece& piece);
  void take_round(const Face& face, Edit& edit) const;
  bool settle_duplicates(Edit& edit, std::vector<Face>& dropped) const;
  bool keeps(const Edit& edit, const Face& face) const;
  bool is_broad(const Edit& edit, const Face& face) const;
  bool loses_something(const Edit& edit, const std::vector<Face>& dropped) const;
  Sign facing(const RoundedPiece& piece) const;

  const Original& original_;
  Duplicates duplicates_;
  std::vector<Vertex> vertices_;
  std::vector<RoundedPiece> pieces_;
  std::vector<bool> is_held_;
  std::vector<std::vector<Id>> by_vertex_;
  std::vector<std::vector<Id>> by_source_;
};

}  // namespace exact4::detail::rounding
