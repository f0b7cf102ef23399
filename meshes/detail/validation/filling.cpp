#include <exact4/meshes/detail/validation/filling.hpp>

#include <algorithm>
#include <utility>

#include <exact4/kernel/detail/parallel.hpp>

namespace exact4::detail::validation {

Filling::Filling(const Complex& simplices, std::vector<Sign> orientations)
    : complex(simplices),
      signs(std::move(orientations)),
      rings(simplices),
      rim{simplices.vertices, simplices.dimension, simplices.dimension} {
  constexpr std::size_t grain = 1 << 16;
  std::vector<std::vector<Use>> irregular(rings.size() / grain + 1);
  parallel_for(rings.size(), grain, [&](std::size_t first, std::size_t last) {
    for (auto use = static_cast<Use>(first); use < last; ++use) {
      if (!is_regular(use)) irregular[first / grain].push_back(use);
    }
  });
  for (const std::vector<Use>& uses : irregular) {
    for (const Use use : uses) {
      if (rings.next(use) != use) at_folds.push_back(complex.simplex(use));
      if (rings.next(use) > use) continue;
      rim.simplices.push_back(complex.facet(use));
      rim_uses.push_back(use);
    }
  }
}

bool Filling::holds(std::uint32_t id, const Point& point) const {
  for (Use use = id * complex.width; use < (id + 1) * complex.width; ++use) {
    if (complex.side(complex.facet(use), point) == -inner(use)) return false;
  }
  return true;
}

std::optional<SoundRim> sound_rim(const Filling& filling, unsigned threads) {
  if (!filling.at_folds.empty()) return std::nullopt;
  Rings rings(filling.rim);
  std::optional<Enclosure> enclosure = enclosure_of(filling.rim, rings, threads);
  const auto inner = [&](Use use) { return filling.inner(use); };
  if (!enclosure || !std::ranges::equal(filling.rim_uses, enclosure->inner, {}, inner)) {
    return std::nullopt;
  }
  return SoundRim{std::move(rings), std::move(*enclosure)};
}

}  // namespace exact4::detail::validation
