#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include <exact4/solids/arrangement.hpp>
#include <exact4/solids/solid.hpp>

namespace exact4 {
namespace detail {
struct OverlayState;
}

/// What is kept of any number of solids.
enum class Operation {
  intersect,     ///< What all of them hold.
  unite,         ///< What any holds.
  subtract,      ///< What the first holds, and no other.
  exclusive_or,  ///< What an odd number hold.
};

/// One of the tetrahedra() of one operand.
struct Source {
  std::uint32_t operand = 0;
  Id tetrahedron = 0;

  friend auto operator<=>(const Source&, const Source&) = default;
};

/// Which neighbours in one hyperplane are meshed together, without the vertices that only their
/// common faces made.
enum class Merge {
  /// Each tetrahedron of the result lies within its source.
  none,
  /// What is left of the cut tetrahedra of one operand. This keeps a chain of operations small, and
  /// each tetrahedron of the result lies on the operand of its source.
  cut,
  /// Even those that nothing cuts, and of different operands. This gives the smallest result.
  all,
};

struct BooleanResult {
  /// Outward tetrahedra, none flat, that meet only in common faces and whose triangles cancel. Each
  /// has the result on just one side. How they divide the boundary may change between releases.
  Mesh mesh;
  /// For each tetrahedron, one of the input in its hyperplane that it overlaps.
  std::vector<Source> sources;
};

/// The arrangement of the tetrahedra of some solids, with the solids that hold each of its cells.
/// For solids of R^3 or R^2, read triangles or segments for tetrahedra, in all of this file.
/// All methods are safe to call from many threads at once, and throw ArgumentError for a cell,
/// operand or tetrahedron that does not exist. Copies share the one structure.
class Overlay {
 public:
  using Cell = Arrangement::Cell;
  /// Decides from the holders() of a cell whether it is kept.
  using Selection = std::function<bool(std::span<const std::uint32_t> holders)>;

  /// Throws ArgumentError unless the operands that are not empty have one dimension.
  explicit Overlay(std::vector<Solid> operands, const ArrangementOptions& options = {},
                   const Progress& progress = {});
  // Moving copies, so that no overlay is ever left empty.
  Overlay(const Overlay&) = default;
  Overlay& operator=(const Overlay&) = default;

  const std::vector<Solid>& operands() const& noexcept;
  std::vector<Solid> operands() const&& { return operands(); }
  /// Its tetrahedra are those of the operands, in order.
  const Arrangement& arrangement() const& noexcept;
  Arrangement arrangement() const&& noexcept { return arrangement(); }
  /// Of a tetrahedron of the arrangement.
  Source source(Id tetrahedron) const;

  /// The operands that hold the cell, ascending.
  std::vector<std::uint32_t> holders(Cell cell) const;
  /// The other cells that share a wall with it, ascending.
  std::vector<Cell> neighbours(Cell cell) const;

  /// Throws ArgumentError if there are no operands to intersect.
  BooleanResult combine(Operation operation, Merge merge = Merge::cut,
                        const Progress& progress = {}) const;
  /// Any other function of the operands. Throws ArgumentError if it keeps what none of them holds.
  BooleanResult select(const Selection& keeps, Merge merge = Merge::cut,
                       const Progress& progress = {}) const;

 private:
  std::shared_ptr<const detail::OverlayState> state_;
};

/// Overlay(operands, options).combine(operation).
BooleanResult boolean(Operation operation, std::vector<Solid> operands,
                      const ArrangementOptions& options = {});

}  // namespace exact4
