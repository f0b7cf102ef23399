#pragma once

#include <cstddef>
#include <random>
#include <string>

#include <exact4/kernel/shapes.hpp>

namespace exact4::bench {

/// The number of objects, wherever a row does not say otherwise.
inline constexpr std::size_t usual_size = std::size_t{1} << 18;

/// Within [-1, 1], with all 53 bits random at every size.
double draw_coordinate(std::mt19937_64& random);

/// The segments that go with a workload of tetrahedra.
Shapes segments_for(const std::string& workload, std::size_t count);

}  // namespace exact4::bench
