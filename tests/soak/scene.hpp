#pragma once

#include <string_view>

#include <tests/soak/dice.hpp>
#include <tests/soak/figure.hpp>

namespace exact4::soak {

/// Figures crowded on a tiny grid. Each query makes a pair with each object.
struct Scene {
  static constexpr std::size_t object_count = 50;
  static constexpr std::size_t query_count = 20;

  /// The kinds of the two sides, in either order.
  std::string_view family;
  Figures<long> objects;
  Figures<long> queries;
};

Scene draw_scene(Dice& dice);

/// Whether some five of the pair's points are affinely dependent, or all of them if there are
/// fewer.
bool is_degenerate(const Figure<long>& first, const Figure<long>& second);

}  // namespace exact4::soak
