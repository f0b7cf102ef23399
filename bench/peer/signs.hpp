#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include <exact4/kernel/numbers/sign.hpp>

namespace exact4::peer {

/// A loop over CGAL's points that fills in one sign for each row of coordinates. Rows have
/// `dimension` + 1 points for the orientation, and one more for the side of the oriented sphere.
/// The kernel is Epick in two and three dimensions, and Epick_d in four.
std::function<void(std::span<Sign>)> sign_loop(std::size_t dimension, std::size_t points_per_row,
                                               std::span<const double> coordinates);

}  // namespace exact4::peer
