#include <exact4/meshes/detail/validation/enclosure.hpp>

#include <algorithm>
#include <atomic>
#include <cmath>

#include <exact4/kernel/detail/disjoint_sets.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/meshes/detail/validation/box_search.hpp>
#include <exact4/structures/pairs.hpp>

namespace exact4::detail::validation {
namespace {

/// A guess at a point that sees all. It only affects speed.
std::optional<Point> mean_corner(const Complex& surface) {
  const double share = 1.0 / surface.size() / surface.width;
  std::array<double, 4> mean{};
  for (const Key& corners : surface.simplices) {
    for (std::size_t k = 0; k < surface.width; ++k) {
      const std::array<double, 4>& corner = surface.vertices[corners[k]].to_doubles();
      for (std::size_t axis = 0; axis < 4; ++axis) mean[axis] += share * corner[axis];
    }
  }
  if (!std::ranges::all_of(mean, [](double x) { return std::isfinite(x); })) return std::nullopt;
  return Point(mean[0], mean[1], mean[2], mean[3]);
}

std::optional<Enclosure> enclosure_of_star(const Complex& surface, const Rings& rings) {
  const std::optional<Point> centre = mean_corner(surface);
  if (!centre) return std::nullopt;
  std::vector<Sign> inner(surface.size());
  parallel_for(surface.size(), 1 << 12, [&](std::size_t first, std::size_t last) {
    for (std::size_t id = first; id < last; ++id) {
      inner[id] = surface.side(surface.simplices[id], *centre);
    }
  });
  // Of the hyperplane through a facet and the centre, the side that its simplex is on.
  const auto own_side = [&](Use use) {
    return -(surface.parity(use) * inner[surface.simplex(use)]);
  };
  for (Use use = 0; use < rings.size(); ++use) {
    poll_now_and_then(use);
    if (!rings.is_couple(use) || own_side(use) * own_side(rings.next(use)) != Sign::negative) {
      return std::nullopt;
    }
  }

  const Point target = surface.centroid(0);
  const auto is_on_ray = [&](Use first_use) {
    for (Use use = first_use; use < first_use + surface.width; ++use) {
      if (surface.side(surface.facet(use), *centre, target) == -own_side(use)) return false;
    }
    return true;
  };
  std::atomic<std::size_t> met = 0;
  parallel_for(surface.size(), 1 << 12, [&](std::size_t first, std::size_t last) {
    for (std::size_t id = first; id < last; ++id) {
      if (is_on_ray(static_cast<Use>(id * surface.width))) ++met;
    }
  });
  if (met != 1) return std::nullopt;
  return Enclosure{.inner = std::move(inner), .components = {0}, .parts = 1};
}

/// Puts the uses of one facet in counterclockwise order.
void sort_round_facet(const Complex& surface, std::span<Use> uses) {
  const Key facet = surface.facet(uses[0]);
  const auto turn = [&](Use from, Use to) {
    return surface.side(facet, surface.vertices[surface.apex(from)],
                        surface.vertices[surface.apex(to)]);
  };
  std::sort(uses.begin() + 1, uses.end(), [&](Use a, Use b) {
    const Sign half_of_a = turn(uses[0], a);
    const Sign half_of_b = turn(uses[0], b);
    return half_of_a != half_of_b ? half_of_a > half_of_b : turn(a, b) == Sign::positive;
  });
}

/// From the centroid of a simplex along an axis, moved aside by ever smaller steps along each other
/// axis in turn, so that it meets no facet.
class AxisRay {
 public:
  AxisRay(const Complex& surface, std::uint32_t from) : surface_(surface) {
    const Point start = surface.centroid(from);
    while ((side_ = surface.side(surface.simplices[from], start + unit_vector(axis_))) ==
           Sign::zero) {
      ++axis_;
    }
    lines_.emplace_back(start, start + unit_vector(axis_));
    for (std::size_t aside = 0; aside < surface.dimension; ++aside) {
      const Point step = unit_vector(aside);
      if (aside != axis_) lines_.emplace_back(start + step, lines_[0].second + step);
    }
  }

  const Point& start() const { return lines_[0].first; }
  std::size_t axis() const { return axis_; }
  /// Of its own simplex, on which it leaves.
  Sign side() const { return side_; }

  bool crosses(std::uint32_t id) const {
    const Use first = id * surface_.width;
    const Sign passing = way_round(first);
    for (Use use = first + 1; use < first + surface_.width; ++use) {
      if (way_round(use) != passing) return false;
    }
    // `passing` is the side that the line ends on.
    return passing != Sign::zero && surface_.side(surface_.simplices[id], start()) == -passing;
  }

 private:
  Sign way_round(Use use) const {
    for (const auto& [from, through] : lines_) {
      const Sign sign = surface_.side(surface_.facet(use), from, through);
      if (sign != Sign::zero) return sign * surface_.parity(use);
    }
    return Sign::zero;
  }

  const Complex& surface_;
  std::size_t axis_ = 0;
  Sign side_;
  std::vector<std::pair<Point, Point>> lines_;
};

class Shells {
 public:
  Shells(const Complex& surface, const Rings& rings)
      : surface_(surface), agreement_(surface.size()), sides_(2 * std::size_t{surface.size()}) {
    rings.for_each([&](std::span<Use> uses) {
      poll_now_and_then(uses[0]);
      if (uses.size() > 2) sort_round_facet(surface, uses);
      for (std::size_t at = 0; at < uses.size(); ++at) join(uses[at], uses[(at + 1) % uses.size()]);
    });
    component_of_.resize(surface.size());
    for (std::uint32_t id = 0; id < surface.size(); ++id) {
      poll_now_and_then(id);
      const std::uint32_t root = agreement_.find(id).root;
      if (root == id) {
        component_of_[id] = static_cast<std::uint32_t>(components_.size());
        components_.push_back(id);
        boxes_.push_back(surface.box(id));
      }
      const std::uint32_t component = component_of_[id] = component_of_[root];
      boxes_[component] = enclosing<BoxSearch::Bounds>(boxes_[component], surface.box(id));
    }
  }

  Enclosure enclosure() {
    const BoxSearch simplices(surface_);
    const BoxSearch components(boxes_.size(), [&](std::uint32_t at) { return boxes_[at]; });
    Enclosure result{.inner = std::vector<Sign>(surface_.size()), .components = components_};
    std::atomic<std::size_t> in_solid = 0;
    parallel_for(components_.size(), 16, [&](std::size_t first, std::size_t last) {
      for (std::size_t at = first; at < last; ++at) {
        const AxisRay ray(surface_, components_[at]);
        const auto [own, others] = crossings(ray, at, simplices, components);
        result.inner[components_[at]] = (own + others) % 2 != 0 ? ray.side() : -ray.side();
        in_solid += others % 2;
      }
    });
    for (std::uint32_t id = 0; id < surface_.size(); ++id) {
      poll_now_and_then(id);
      const auto [root, is_reversed] = agreement_.find(id);
      const Sign inner = result.inner[id] = is_reversed ? -result.inner[root] : result.inner[root];
      if (sides_.find(side_of(id, inner)) == side_of(id, inner)) ++result.parts;
      if (sides_.find(side_of(id, -inner)) == side_of(id, -inner)) ++result.cavities;
    }
    result.parts -= in_solid;
    result.cavities -= components_.size() - in_solid;
    return result;
  }

 private:
  static std::uint32_t side_of(std::uint32_t id, Sign side) {
    return 2 * id + (side == Sign::positive ? 1 : 0);
  }

  /// The second follows the first counterclockwise, so two of their sides face each other.
  void join(Use first, Use second) {
    const Sign ahead = surface_.parity(first);
    const Sign behind = -surface_.parity(second);
    sides_.unite(side_of(surface_.simplex(first), ahead),
                 side_of(surface_.simplex(second), behind));
    agreement_.link(surface_.simplex(first), surface_.simplex(second), ahead != behind);
  }

  /// With its own component, and with the others whose boxes hold its start. The rest would add an
  /// even number.
  std::pair<std::size_t, std::size_t> crossings(const AxisRay& ray, std::size_t own,
                                                const BoxSearch& simplices,
                                                const BoxSearch& components) const {
    BoxSearch::Bounds path = BoxSearch::round(ray.start());
    std::vector<std::uint32_t> around;
    components.for_each(BoxSearch::round(ray.start()), [&](std::uint32_t component) {
      around.push_back(component);
      path.high[ray.axis()] = std::max(path.high[ray.axis()], boxes_[component].high[ray.axis()]);
    });
    std::ranges::sort(around);
    std::pair<std::size_t, std::size_t> counts;
    simplices.for_each(path, [&](std::uint32_t id) {
      if (std::ranges::binary_search(around, component_of_[id]) && ray.crosses(id)) {
        ++(component_of_[id] == own ? counts.first : counts.second);
      }
    });
    return counts;
  }

  const Complex& surface_;
  Agreement agreement_;
  DisjointSets sides_;
  std::vector<std::uint32_t> components_;
  std::vector<std::uint32_t> component_of_;
  std::vector<BoxSearch::Bounds> boxes_;
};

}  // namespace

bool is_embedded(const Complex& surface, unsigned threads) {
  Mesh mesh{{surface.vertices.begin(), surface.vertices.end()}, surface.width, {}};
  for (const Key& corners : surface.simplices) {
    mesh.corners.insert(mesh.corners.end(), corners.begin(), corners.begin() + surface.width);
  }
  return !Pairs::improper(Index(mesh, {.threads = threads})).detect();
}

std::optional<Enclosure> enclosure_of(const Complex& surface, const Rings& rings,
                                      unsigned threads) {
  if (surface.size() == 0) return Enclosure{};
  if (std::optional<Enclosure> star = enclosure_of_star(surface, rings)) return star;
  if (!is_embedded(surface, threads)) return std::nullopt;
  return Shells(surface, rings).enclosure();
}

}  // namespace exact4::detail::validation
