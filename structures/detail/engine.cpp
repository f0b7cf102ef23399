#include <exact4/structures/detail/engine.hpp>

#include <array>
#include <string>

#include <exact4/kernel/error.hpp>
#include <exact4/structures/detail/partition/plan.hpp>

namespace exact4 {
namespace detail {
namespace {

bool serves_all(const Shapes& /*objects*/, const ShapeView& /*query*/) { return true; }

}  // namespace

double EngineType::cost_of(const Work& work) const {
  constexpr double cost_per_single_pair = 200;
  return cost_per_node * static_cast<double>(work.nodes_visited) +
         cost_per_filtered_pair * static_cast<double>(work.filtered_pairs) +
         cost_per_single_pair * static_cast<double>(work.single_pairs);
}

std::span<const EngineType> engine_types() {
  static constexpr std::array<EngineType, 4> types{{
      {Engine::scan, "scan", build_scan, serves_all, false, 300, 0, 0.75},
      {Engine::bvh, "bvh", build_bvh, serves_all, false, 600, 13, 6.5},
      {Engine::partition, "partition", build_partition, partition_serves, true, 250, 25, 0.9,
       partition::batch_size, forecast_partition},
      {Engine::multilevel, "multilevel", build_multilevel, multilevel_serves, true, 2500, 60, 1.5},
  }};
  return types;
}

const EngineType& engine_type(Engine engine) {
  for (const EngineType& type : engine_types()) {
    if (type.id == engine) return type;
  }
  throw ArgumentError("no engine has the number " + std::to_string(static_cast<int>(engine)));
}

}  // namespace detail

std::string_view engine_name(Engine engine) {
  return engine == Engine::automatic ? "auto" : detail::engine_type(engine).name;
}

Engine engine_from_name(std::string_view name) {
  std::string names(engine_name(Engine::automatic));
  if (name == names) return Engine::automatic;
  for (const detail::EngineType& type : detail::engine_types()) {
    if (type.name == name) return type.id;
    names += ", " + std::string(type.name);
  }
  throw ArgumentError("unknown engine '" + std::string(name) + "'; the engines are " + names);
}

}  // namespace exact4
