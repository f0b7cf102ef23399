#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include <exact4/kernel/detail/lazy.hpp>
#include <exact4/meshes/detail/validation/box_search.hpp>
#include <exact4/meshes/detail/validation/enclosure.hpp>

namespace exact4::detail::validation {

/// A complex of full dimension, with its neighbours and its rim.
class Filling {
 public:
  /// `orientations` are those of the ascending corners. The complex must outlive this.
  Filling(const Complex& simplices, std::vector<Sign> orientations);

  /// The side() of the facet on which its simplex lies.
  Sign inner(Use use) const { return complex.parity(use) * signs[complex.simplex(use)]; }
  bool is_regular(Use use) const {
    return rings.is_couple(use) && inner(use) != inner(rings.next(use));
  }
  /// The simplex at a facet of the rim.
  std::uint32_t owner(std::size_t facet) const { return complex.simplex(rim_uses[facet]); }
  /// Whether the closed simplex has the point.
  bool holds(std::uint32_t id, const Point& point) const;
  /// Of the simplices. It is built when first asked for, which must be outside any parallel loop.
  const BoxSearch& boxes() const {
    return boxes_.get([&] { return BoxSearch(complex); });
  }

  const Complex& complex;
  std::vector<Sign> signs;
  Rings rings;
  Complex rim;
  /// One for each facet of the rim.
  std::vector<Use> rim_uses;
  /// The simplices at those facets of the rim that more than one has.
  std::vector<std::uint32_t> at_folds;

 private:
  Lazy<BoxSearch> boxes_;
};

struct SoundRim {
  Rings rings;
  Enclosure enclosure;
};

/// Nothing unless the rim is embedded and winds at most once, so that no simplices clash.
std::optional<SoundRim> sound_rim(const Filling& filling, unsigned threads);

}  // namespace exact4::detail::validation
