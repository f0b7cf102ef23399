#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <exact4/kernel/detail/lazy.hpp>
#include <exact4/structures/detail/shape_list.hpp>

namespace exact4::detail {

/// A number for each vertex of each object, equal exactly where the vertices are. With these, a
/// vertex on a path settles the objects that share it without a look at their coordinates.
class VertexNumbers {
 public:
  /// Object after object; or empty, until there have been as many single tests as objects.
  /// Numbering costs about one test an object, so input that is not degenerate never pays for it.
  std::span<const std::uint32_t> instead_of(std::size_t tests, const ShapeList& objects) const;

  std::size_t bytes() const;

 private:
  mutable std::atomic<std::size_t> tests_ = 0;
  Lazy<std::vector<std::uint32_t>> numbers_;
};

}  // namespace exact4::detail
