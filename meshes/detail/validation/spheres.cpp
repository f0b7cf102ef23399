#include <exact4/meshes/detail/validation/spheres.hpp>

#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/exact_sign.hpp>
#include <exact4/predicates/detail/shape_batches.hpp>
#include <exact4/predicates/in_sphere.hpp>

namespace exact4::detail::validation {
namespace {

/// As in_sphere(), with weights.
template <std::size_t Dimension>
Sign weighted_side(const Complex& complex, std::span<const Rational> weights, const Key& corners,
                   std::uint32_t vertex) {
  const auto weighted = [&](std::uint32_t id) {
    std::array<Rational, Dimension + 1> numbers;
    for (std::size_t axis = 0; axis < Dimension; ++axis) numbers[axis] = complex.vertices[id][axis];
    numbers[Dimension] = weights[id];
    return numbers;
  };
  std::array<std::array<Rational, Dimension + 1>, Dimension + 1> simplex;
  for (std::size_t k = 0; k <= Dimension; ++k) simplex[k] = weighted(corners[k]);
  const auto lifted_volume = [](const auto& points, const auto& origin) {
    return determinant(linear::tabulate<Dimension + 1>([&](std::size_t k) {
      const auto offset = linear::tabulate<Dimension>(
          [&](std::size_t axis) { return points[k][axis] - origin[axis]; });
      return append(offset, dot(offset, offset) - (points[k][Dimension] - origin[Dimension]));
    }));
  };
  const Sign sign = exact_sign(lifted_volume, simplex, weighted(vertex));
  return Dimension % 2 == 0 ? sign : -sign;
}

Sign sphere_side(const Complex& complex, std::span<const Rational> weights, const Key& corners,
                 std::uint32_t vertex) {
  if (!weights.empty()) {
    return in_dimension(complex.dimension, [&](auto fixed) {
      return weighted_side<fixed()>(complex, weights, corners, vertex);
    });
  }
  const auto at = [&](std::size_t k) -> const Point& { return complex.vertices[corners[k]]; };
  const Point& point = complex.vertices[vertex];
  if (complex.dimension == 4) return in_sphere(at(0), at(1), at(2), at(3), at(4), point);
  if (complex.dimension == 3) return in_sphere(at(0), at(1), at(2), at(3), point);
  return in_sphere(at(0), at(1), at(2), point);
}

bool encroaches(const Filling& filling, std::span<const Rational> weights, std::uint32_t id,
                std::uint32_t vertex) {
  return sphere_side(filling.complex, weights, filling.complex.simplices[id], vertex) ==
         filling.signs[id];
}

}  // namespace

void record_encroached(const Filling& filling, std::span<const Rational> weights, Record& record) {
  const Complex& complex = filling.complex;
  constexpr std::size_t grain = 1 << 12;
  std::vector<std::vector<std::pair<std::uint32_t, std::uint32_t>>> found(
      filling.rings.size() / grain + 1);
  parallel_for(filling.rings.size(), grain, [&](std::size_t first, std::size_t last) {
    // Neighbours are scattered in memory. In a loop of their own, the misses overlap.
    auto& facing = found[first / grain];
    for (auto use = static_cast<Use>(first); use < last; ++use) {
      const Use other = filling.rings.next(use);
      if (other > use && filling.is_regular(use)) {
        facing.emplace_back(complex.simplex(use), complex.apex(other));
      }
    }
    std::erase_if(facing, [&](const auto& pair) {
      return !encroaches(filling, weights, pair.first, pair.second);
    });
    facing.shrink_to_fit();
  });
  record.look_for({Symptom::encroached});
  for (const auto& pairs : found) {
    for (const auto& [id, vertex] : pairs)
      record.add(Symptom::encroached, {record.ids[id], vertex});
  }
}

void record_unfilled(const Filling& filling, const SoundRim& sound, Record& record) {
  const Complex& rim = filling.rim;
  const Enclosure& enclosure = sound.enclosure;
  const auto owner = [&](std::uint32_t id) { return record.ids[filling.owner(id)]; };
  record.look_for({Symptom::unfilled});
  sound.rings.for_each([&](std::span<const Use> uses) {
    poll_now_and_then(uses[0]);
    const std::uint32_t id = rim.simplex(uses[0]);
    if (uses.size() > 2 ||
        rim.side(rim.simplices[id], rim.vertices[rim.apex(uses[1])]) == -enclosure.inner[id]) {
      record.add(Symptom::unfilled, {owner(id), owner(rim.simplex(uses.back()))});
    }
  });
  for (std::size_t at = 1; at < enclosure.components.size(); ++at) {
    record.add(Symptom::unfilled, {owner(0), owner(enclosure.components[at])});
  }
}

void record_missing(const Filling& filling, std::span<const std::uint32_t> unused,
                    std::span<const Rational> weights, Record& record) {
  std::vector<char> is_hidden(unused.size());
  if (!weights.empty() && !unused.empty()) {
    const BoxSearch& boxes = filling.boxes();
    parallel_for(unused.size(), 64, [&](std::size_t first, std::size_t last) {
      for (std::size_t at = first; at < last; ++at) {
        const Point& point = filling.complex.vertices[unused[at]];
        const auto hides = [&](std::uint32_t id) {
          return filling.holds(id, point) && !encroaches(filling, weights, id, unused[at]);
        };
        is_hidden[at] = boxes.any(BoxSearch::round(point), hides) ? 1 : 0;
      }
    });
  }
  record.look_for({Symptom::missing});
  for (std::size_t at = 0; at < unused.size(); ++at) {
    if (is_hidden[at] == 0) record.add(Symptom::missing, {unused[at]});
  }
}

}  // namespace exact4::detail::validation
