#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include <exact4/algebra/cad.hpp>

namespace exact4 {

/// Points and cells as `exact4 cad` prints them. A coordinate is given by a square-free polynomial
/// that need not be its minimal one, since factoring would cost far more than the decomposition.
struct CadText {
  /// A name for each axis. Too few get an ArgumentError.
  std::vector<std::string> variables;
  bool json = false;
  bool round = false;
  bool with_free_variables = false;
  /// Hears, on any thread, of each coordinate that is beyond the range of doubles, and so is not
  /// rounded.
  std::function<void()> on_overflow = {};

  std::string point(std::span<const Algebraic> coordinates) const;
  /// One line for each cell, without its end, made in parallel. `samples` are those that
  /// Cad::visit_samples gives for these cells, or none.
  std::vector<std::string> cells(const Cad& cad, std::span<const std::size_t> ids,
                                 std::span<const std::vector<SampleCoordinate>> samples = {}) const;
  /// For each sign vector, how many cells it has of each dimension, in whole lines.
  std::string summary(const Cad& cad) const;
};

}  // namespace exact4
