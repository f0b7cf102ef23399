#pragma once

#include <memory>
#include <vector>

namespace exact4 {

class Bodies;
class MovingPair;
class PointSet;
class Shapes;
struct Mesh;

/// The input that a formula speaks of. A decimal in a formula has its face value, unless the input
/// has its nearest double as a coordinate, with either sign. Then it is that double, so that
/// `x = 0.1` finds the point that a file spells 0.1.
///
/// It is a view: the input must stay as it is while formulas are read. Making one costs nothing,
/// and any number of decimals cost a few passes over the input in all. Threads may share one.
class InputCoordinates {
 public:
  InputCoordinates() = default;
  InputCoordinates(const Shapes& shapes);
  InputCoordinates(const Mesh& mesh);
  InputCoordinates(const PointSet& points);
  /// With their velocities.
  InputCoordinates(const Bodies& bodies);
  InputCoordinates(const std::vector<MovingPair>& pairs);
  InputCoordinates(const Shapes&&) = delete;
  InputCoordinates(const Mesh&&) = delete;
  InputCoordinates(const PointSet&&) = delete;
  InputCoordinates(const Bodies&&) = delete;
  InputCoordinates(const std::vector<MovingPair>&&) = delete;

  /// Takes in a further input.
  void add(const InputCoordinates& other);

  /// Whether a coordinate is exactly this number or its negative.
  bool holds(double number) const;

 private:
  class Part;
  std::vector<std::shared_ptr<Part>> parts_;
};

}  // namespace exact4
