#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <unordered_set>
#include <vector>

#include <exact4/kernel/detail/duplicates.hpp>

namespace exact4::detail {

/// Tells which of a file's lower elements are loose, and which only label part of a higher one. Add
/// the candidates, then remove the faces of every element. All go by vertex ids, in any order.
class LooseSimplices {
 public:
  using Ids = std::span<const std::uint32_t>;

  explicit LooseSimplices(std::size_t vertex_count) : sizes_at_(vertex_count) {}

  /// One to four corners.
  void add(Ids simplex);
  /// The proper faces of a simplex of up to five corners.
  void remove_faces_of_simplex(Ids simplex);
  /// Its corners and sides, but no diagonal, so that its cut does not matter.
  void remove_faces_of_polygon(Ids cycle);

  bool empty() const { return loose_.empty(); }
  bool contains(Ids simplex) const { return loose_.contains(key_of(simplex)); }

 private:
  /// The corners, ascending, and filled up with `none`.
  using Key = std::array<std::uint32_t, 4>;
  struct Hash {
    std::size_t operator()(const Key& key) const { return hash_indices(key); }
  };

  static Key key_of(Ids simplex);
  void remove(Ids simplex);

  /// By vertex: bit k is set if it is in a candidate of k corners. That saves most look-ups.
  std::vector<std::uint8_t> sizes_at_;
  std::unordered_set<Key, Hash> loose_;
};

}  // namespace exact4::detail
