#include <exact4/meshes/detail/cutting/loose_simplices.hpp>

#include <algorithm>

#include <exact4/kernel/detail/lists.hpp>

namespace exact4::detail {

LooseSimplices::Key LooseSimplices::key_of(Ids simplex) {
  Key key{none, none, none, none};
  for (std::size_t k = 0; k < key.size() && k < simplex.size(); ++k) key[k] = simplex[k];
  return sorted(key);
}

void LooseSimplices::add(Ids simplex) {
  for (const std::uint32_t corner : simplex) sizes_at_[corner] |= 1U << simplex.size();
  loose_.insert(key_of(simplex));
}

void LooseSimplices::remove(Ids simplex) {
  const auto is_marked = [&](std::uint32_t corner) {
    return (sizes_at_[corner] >> simplex.size() & 1U) != 0;
  };
  if (std::ranges::all_of(simplex, is_marked)) loose_.erase(key_of(simplex));
}

void LooseSimplices::remove_faces_of_simplex(Ids simplex) {
  unsigned marked = 0;
  for (std::size_t k = 0; k < simplex.size(); ++k) {
    if (sizes_at_[simplex[k]] != 0) marked |= 1U << k;
  }
  for (unsigned subset = marked; subset != 0; subset = (subset - 1) & marked) {
    std::array<std::uint32_t, 5> face{};
    std::size_t size = 0;
    for (std::size_t k = 0; k < simplex.size(); ++k) {
      if ((subset >> k & 1U) != 0) face[size++] = simplex[k];
    }
    if (size < simplex.size()) remove({face.data(), size});
  }
}

void LooseSimplices::remove_faces_of_polygon(Ids cycle) {
  if (cycle.size() <= 3) return remove_faces_of_simplex(cycle);
  for (std::size_t k = 0; k < cycle.size(); ++k) {
    remove(cycle.subspan(k, 1));
    remove(std::array{cycle[k], cycle[(k + 1) % cycle.size()]});
  }
}

}  // namespace exact4::detail
