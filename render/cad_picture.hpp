#pragma once

#include <optional>
#include <span>
#include <string>

#include <exact4/algebra/cad.hpp>

namespace exact4 {

struct PictureWindow {
  double left;
  double right;
  double bottom;
  double top;
};

/// An SVG picture of a decomposition of the plane: regions coloured by their signs, curves, walls
/// and points, each with its cell's number as a tooltip. Without a window it shows all the points.
/// Throws ArgumentError unless there are two variables and the window has a finite, positive size,
/// and LimitError for more than 100,000 cells.
std::string to_svg(const Cad& cad, std::span<const std::string> variable_names = {},
                   const std::optional<PictureWindow>& window = std::nullopt);

}  // namespace exact4
