#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include <exact4/kernel/detail/random.hpp>
#include <exact4/kernel/numbers/vector.hpp>
#include <exact4/meshes/generate.hpp>

namespace exact4::detail {

struct Workload {
  Generator generator;
  std::size_t corners;
  /// Draws one simplex. `reach` is 0.6 n^(-1/3) for a workload of n simplices.
  void (*draw)(Random& random, double reach, std::span<Vector4> corners);
};

std::span<const Workload> workloads();

Shapes draw_workload(const Workload& workload, std::size_t count, std::uint64_t seed);

}  // namespace exact4::detail
