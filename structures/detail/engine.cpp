#include <exact4/structures/detail/engine.hpp>

#include <array>
#include <string>

#include <exact4/kernel/error.hpp>

namespace exact4 {
namespace detail {
namespace {

bool serves_all(const Shapes& /*objects*/, const ShapeView& /*query*/) { return true; }

}  // namespace

std::span<const EngineType> engine_types() {
  static constexpr std::array<EngineType, 4> types{{
      {Engine::scan, "scan", build_scan, serves_all, false, 200, 0, 1.4},
      {Engine::bvh, "bvh", build_bvh, serves_all, false, 400, 12, 6},
      {Engine::multilevel, "multilevel", build_multilevel, multilevel_serves, true, 3000, 60, 1.5},
      {Engine::partition, "partition", build_partition, partition_serves, true, 2000, 30, 2},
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
