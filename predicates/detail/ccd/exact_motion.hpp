#pragma once

#include <array>
#include <optional>
#include <span>

#include <exact4/predicates/detail/ccd/cubic.hpp>
#include <exact4/predicates/detail/ccd/motion.hpp>

namespace exact4::detail {

/// The last stage, which decides every pair. Each axis is scaled to integers, which changes neither
/// times nor weights.
class ExactMotion {
 public:
  explicit ExactMotion(const MotionView& motion);

  bool collides();
  /// The caller holds a DefaultFloatMode.
  std::optional<double> time_rounded_down();
  std::optional<Algebraic> time();
  /// For a time of contact.
  std::array<Algebraic, 4> weights_at(const Algebraic& time);

 private:
  /// A vector whose entries are polynomials in time.
  using Moving = std::array<Cubic, 3>;

  std::size_t corner_count() const { return kind_ == PairKind::vertex_face ? 3 : 4; }
  /// A, A + B, A + C and, for edges, A + B + C.
  Cubic corner(std::size_t index, std::size_t axis) const;
  /// Those at u = 0 and v = 0, then the others.
  std::span<const Cubic> sides(std::size_t axis);

  /// For a time at which the volume vanishes.
  bool touches_at(const CubicRoot& time);
  /// Visits some times of contact, among them the first, until told to stop.
  void visit_contacts(const RootVisitor& visit);
  void visit_coplanar_contacts(const RootVisitor& visit);

  std::array<Algebraic, 4> weights_on_boundary(const Algebraic& time);

  PairKind kind_;
  std::array<Moving, 3> rows_;  // A, B and C.
  Moving normal_;
  std::array<std::array<Cubic, 4>, 3> sides_;
  std::array<bool, 3> has_sides_{};
};

}  // namespace exact4::detail
