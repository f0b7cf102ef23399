#pragma once

#include <gmpxx.h>

#include <string_view>

#include <exact4/kernel/shapes.hpp>
#include <tests/soak/scene.hpp>

namespace exact4::soak {

/// What the library is given: a scene under an invertible affine map, which keeps every answer.
struct Image {
  /// The kind of numbers that the map makes.
  std::string_view numbers;
  /// Whether coordinates were then moved a little, so that the scene's answers no longer hold.
  bool is_perturbed = false;
  Shapes objects;
  Shapes queries;
};

Image draw_image(const Scene& scene, Dice& dice);

/// The objects and the queries of an image in doubles, with each axis scaled to integers.
std::array<Figures<mpz_class>, 2> to_integers(const Image& image);

}  // namespace exact4::soak
