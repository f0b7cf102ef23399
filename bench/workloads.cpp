#include <bench/workloads.hpp>

#include <cmath>
#include <cstdint>

#include <exact4/meshes/generate.hpp>

namespace exact4::bench {

double draw_coordinate(std::mt19937_64& random) {
  return std::ldexp(static_cast<double>(static_cast<std::int64_t>(random())), -63);
}

Shapes segments_for(const std::string& workload, std::size_t count) {
  return generate(workload == "layers" ? "short-segments" : "segments", count);
}

}  // namespace exact4::bench
