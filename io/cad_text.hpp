#pragma once

#include <atomic>
#include <span>
#include <string>
#include <vector>

#include <exact4/algebra/cad.hpp>

namespace exact4::detail {

/// How `exact4 cad` prints points and cells. A coordinate is given by a square-free polynomial that
/// need not be its minimal one, since factoring would cost far more than the decomposition.
struct CadText {
  std::span<const std::string> variables;
  bool json = false;
  bool round = false;
  bool with_free_variables = false;
  /// Set when a coordinate is beyond the range of doubles, and so is not rounded.
  std::atomic<bool>* has_overflowed = nullptr;

  std::string point(std::span<const Algebraic> coordinates) const;
  /// One line for each cell, without its end. `samples` may be empty.
  std::vector<std::string> cells(const Cad& cad, std::span<const std::size_t> ids,
                                 std::span<const std::vector<SampleCoordinate>> samples) const;
};

}  // namespace exact4::detail
