#pragma once

#include <cstdint>
#include <vector>

#include <exact4/meshes/detail/validation/complex.hpp>

namespace exact4::detail::validation {

/// What is left of a mesh without its flat and duplicate simplices.
struct Sifted {
  /// Records those, and the ids of the others. The mesh must outlive this. Its simplices have
  /// `width` corners, which is the dimension or one more.
  Sifted(const Mesh& mesh, std::size_t dimension, std::size_t width, Record& record);

  /// For each vertex.
  std::vector<std::uint32_t> first_equal;
  Complex complex;
  /// The orientation of each simplex of a filling. In a boundary they mean nothing.
  std::vector<Sign> signs;
  /// By the mesh's ids: the sign of the permutation that has sorted the corners.
  std::vector<Sign> permutations;

 private:
  void read_simplices(const Mesh& mesh);
  void set_aside(Record& record);
};

}  // namespace exact4::detail::validation
