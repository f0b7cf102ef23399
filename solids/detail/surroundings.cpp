#include <exact4/solids/detail/surroundings.hpp>

#include <algorithm>
#include <cstdlib>
#include <iterator>
#include <numeric>
#include <optional>
#include <utility>

#include <exact4/kernel/detail/interrupt_access.hpp>
#include <exact4/kernel/detail/random.hpp>
#include <exact4/kernel/numbers/detail/integer_vector.hpp>

// Near a point, the winding number depends only on the direction, and each tetrahedron there is a
// *wedge*: a convex cone in a hyperplane. Arranging k wedges takes k^3 faces, but one direction
// of either kind proves a boundary, and a deep cover needs no detail.
//
// So the directions are cut into convex *sectors* by the wedges' hyperplanes, and the winding
// number is found at a sample of each. A sector is done once it has no wedge left, or too few to
// bring its number to zero. All arithmetic is in integers.
namespace exact4::detail {
namespace {

/// A positive multiple of to - from.
IntegerVector<4> direction(const Homogeneous<4>& from, const Homogeneous<4>& to) {
  IntegerVector<4> result;
  for (int axis = 0; axis < 4; ++axis) {
    set_product(result[axis], to[axis], from[4]);
    minus_product(result[axis], from[axis], to[4]);
  }
  return result;
}

struct Wedge {
  /// Points to the tetrahedron's positive side.
  IntegerVector<4> normal;
  /// Inward, for each triangle that holds the point.
  std::vector<IntegerVector<4>> limits;
  int weight = 0;
};

/// Nothing if the tetrahedron is flat.
std::optional<Wedge> to_wedge(const std::array<const Homogeneous<4>*, 4>& corners,
                              const Homogeneous<4>& point) {
  const auto edge = [&](int from, int to) {
    return direction(*corners[from % 4], *corners[to % 4]);
  };
  Wedge wedge;
  std::array<mpz_class, 6> minors;
  cross(edge(0, 1), edge(0, 2), edge(0, 3), wedge.normal, minors);
  const auto steepest = std::ranges::max_element(
      wedge.normal, [](const mpz_class& a, const mpz_class& b) { return abs(a) < abs(b); });
  if (*steepest == 0) return std::nullopt;
  IntegerVector<4> across;
  across[steepest - wedge.normal.begin()] = 1;
  for (int k = 0; k < 4; ++k) {
    if (*corners[k] == point) continue;
    IntegerVector<4> limit;
    cross(edge(k + 1, k + 2), edge(k + 1, k + 3), across, limit, minors);
    if (dot(limit, direction(*corners[(k + 1) % 4], point)) != 0) continue;
    if (dot(limit, edge(k + 1, k)) < 0) {
      for (mpz_class& entry : limit) entry = -entry;
    }
    wedge.limits.push_back(std::move(limit));
  }
  return wedge;
}

/// An extreme ray of a sector.
struct Corner {
  IntegerVector<4> direction;
  /// The sector's bounding hyperplanes that hold it, ascending. Two corners span an edge just if
  /// they share two.
  std::vector<std::uint32_t> planes;
};

struct Sector {
  std::vector<Corner> corners;
  /// A direction inside, in the hyperplane of none of `wedges`, and its winding number.
  IntegerVector<4> sample;
  int winding = 0;
  /// At least those that reach inside.
  std::vector<std::uint32_t> wedges;
};

constexpr std::uint32_t first_sector_count = 5;

/// The four axes and the opposite of their sum span all directions; this is without one of them.
std::vector<Corner> first_sector(std::uint32_t omitted) {
  std::vector<Corner> corners;
  for (std::uint32_t k = 0; k < first_sector_count; ++k) {
    if (k == omitted) continue;
    Corner& corner = corners.emplace_back();
    for (std::uint32_t axis = 0; axis < 4; ++axis) {
      corner.direction[axis] = k == 4 ? -1 : static_cast<int>(axis == k);
    }
    for (std::uint32_t plane = 0; plane < first_sector_count; ++plane) {
      if (plane != k && plane != omitted) corner.planes.push_back(plane);
    }
  }
  return corners;
}

/// The parts on the hyperplane's two sides. `name` must exceed those of all earlier ones.
std::array<std::vector<Corner>, 2> split(const std::vector<Corner>& corners,
                                         const IntegerVector<4>& normal, std::uint32_t name) {
  std::vector<mpz_class> heights;
  heights.reserve(corners.size());
  for (const Corner& corner : corners) heights.push_back(dot(normal, corner.direction));
  std::array<std::vector<Corner>, 2> parts;
  const auto add_to_both = [&](Corner corner) {
    corner.planes.push_back(name);
    parts[0].push_back(corner);
    parts[1].push_back(std::move(corner));
  };
  for (std::size_t low = 0; low < corners.size(); ++low) {
    if (heights[low] == 0) {
      add_to_both(corners[low]);
      continue;
    }
    parts[heights[low] < 0 ? 0 : 1].push_back(corners[low]);
    for (std::size_t high = 0; high < corners.size() && heights[low] < 0; ++high) {
      if (heights[high] <= 0) continue;
      Corner between;
      std::ranges::set_intersection(corners[low].planes, corners[high].planes,
                                    std::back_inserter(between.planes));
      if (between.planes.size() < 2) continue;
      for (int axis = 0; axis < 4; ++axis) {
        set_product(between.direction[axis], heights[high], corners[low].direction[axis]);
        minus_product(between.direction[axis], heights[low], corners[high].direction[axis]);
      }
      reduce(between.direction);
      add_to_both(std::move(between));
    }
  }
  return parts;
}

std::size_t length_in_bits(const IntegerVector<4>& vector) {
  std::size_t bits = 0;
  for (const mpz_class& entry : vector) bits = std::max(bits, mpz_sizeinbase(entry.get_mpz_t(), 2));
  return bits;
}

class Survey {
 public:
  Survey(std::vector<Wedge> wedges, Fill fill) : wedges_(std::move(wedges)), fill_(fill) {}

  bool is_uniform(IntegerVector<4> sample, int winding) {
    Sector all{{}, std::move(sample), winding, std::vector<std::uint32_t>(wedges_.size())};
    std::iota(all.wedges.begin(), all.wedges.end(), 0);
    // Wedges in the order of a mesh would each cut off a sliver.
    for (std::size_t at = 1; at < wedges_.size(); ++at) {
      std::swap(all.wedges[at], all.wedges[random_.bits() % (at + 1)]);
    }
    for (std::uint32_t omitted = 0; omitted < first_sector_count; ++omitted) {
      if (!is_like(all, first_sector(omitted))) return false;
    }
    for (std::uint32_t name = first_sector_count; !pending_.empty(); ++name) {
      Sector sector = take_next();
      std::erase_if(sector.wedges, [&](std::uint32_t id) { return misses(wedges_[id], sector); });
      const Wedge* cut = choose_cut(sector);
      if (cut == nullptr) continue;
      for (std::vector<Corner>& part : split(sector.corners, cut->normal, name)) {
        if (!is_like(sector, std::move(part))) return false;
      }
    }
    return true;
  }

 private:
  /// A gap is likelier where the cover is thin, so such sectors go first. Once many wait, the
  /// latest does, which bounds the memory.
  Sector take_next() {
    constexpr std::size_t many = 1024;
    if (pending_.size() < many) {
      const auto thinnest = std::ranges::min_element(pending_, {}, [](const Sector& sector) {
        return std::pair(std::abs(sector.winding), -std::ssize(sector.wedges));
      });
      std::iter_swap(thinnest, pending_.end() - 1);
    }
    Sector sector = std::move(pending_.back());
    pending_.pop_back();
    return sector;
  }

  Sign side(const IntegerVector<4>& normal, const IntegerVector<4>& direction) {
    dot(normal, direction, height_);
    return sign_of(height_);
  }

  /// Samples a part of the sector, and keeps it for later. Returns whether the two samples agree.
  bool is_like(const Sector& whole, std::vector<Corner> corners) {
    for (;;) {
      InterruptAccess::poll();
      IntegerVector<4> sample = draw_within(corners);
      const std::optional<int> winding = winding_at(sample, whole);
      if (!winding) continue;
      pending_.push_back({std::move(corners), std::move(sample), *winding, whole.wedges});
      return Turns{*winding}.count(fill_) == Turns{whole.winding}.count(fill_);
    }
  }

  IntegerVector<4> draw_within(const std::vector<Corner>& corners) {
    std::size_t bits = 0;
    for (const Corner& corner : corners) bits = std::max(bits, length_in_bits(corner.direction));
    IntegerVector<4> sum;
    for (const Corner& corner : corners) {
      const mpz_class weight = mpz_class(static_cast<unsigned>(random_.bits()) | 1U)
                               << (bits - length_in_bits(corner.direction));
      for (int axis = 0; axis < 4; ++axis) plus_product(sum[axis], weight, corner.direction[axis]);
    }
    return sum;
  }

  /// Goes straight there from the sector's sample. Nothing if that grazes a wedge.
  std::optional<int> winding_at(const IntegerVector<4>& target, const Sector& sector) {
    int winding = sector.winding;
    mpz_class start;
    mpz_class end;
    IntegerVector<4> crossing;
    for (const std::uint32_t id : sector.wedges) {
      const Wedge& wedge = wedges_[id];
      dot(wedge.normal, sector.sample, start);
      dot(wedge.normal, target, end);
      if (end == 0) return std::nullopt;
      if (sgn(start) == sgn(end)) continue;
      // Times the sign of `end`.
      for (int axis = 0; axis < 4; ++axis) {
        set_product(crossing[axis], end, sector.sample[axis]);
        minus_product(crossing[axis], start, target[axis]);
      }
      Sign least = Sign::positive;
      for (const IntegerVector<4>& limit : wedge.limits) {
        if (least == Sign::negative) break;
        least = std::min(least, sign_of(end) * side(limit, crossing));
      }
      if (least == Sign::zero) return std::nullopt;
      if (least == Sign::positive) winding -= sgn(end) * wedge.weight;
    }
    return winding;
  }

  /// True only if the wedge does not reach inside.
  bool misses(const Wedge& wedge, const Sector& sector) {
    const auto avoids = [&](const IntegerVector<4>& normal, Sign sign) {
      return std::ranges::none_of(sector.corners, [&](const Corner& corner) {
        return side(normal, corner.direction) == sign;
      });
    };
    return avoids(wedge.normal, Sign::negative) || avoids(wedge.normal, Sign::positive) ||
           std::ranges::any_of(wedge.limits, [&](const IntegerVector<4>& limit) {
             return avoids(limit, Sign::positive);
           });
  }

  /// Null if the sector is sure to be like its sample throughout.
  const Wedge* choose_cut(const Sector& sector) {
    if (sector.wedges.empty()) return nullptr;
    if (fill_ == Fill::even_odd || sector.winding == 0) return &wedges_[sector.wedges.front()];
    // A straight way from the sample crosses each wedge at most once, and from the sample's side.
    int least = std::abs(sector.winding);
    const Wedge* first = nullptr;
    for (const std::uint32_t id : sector.wedges) {
      const Wedge& wedge = wedges_[id];
      const int change = static_cast<int>(side(wedge.normal, sector.sample)) * wedge.weight;
      if ((change > 0) == (sector.winding > 0)) continue;
      if (first == nullptr) first = &wedge;
      least -= std::abs(change);
      if (least <= 0) return first;
    }
    return nullptr;
  }

  std::vector<Wedge> wedges_;
  Fill fill_;
  std::vector<Sector> pending_;
  Random random_{1};
  mpz_class height_;
};

}  // namespace

bool is_uniform_round(const Point& point, const Walls& walls, Fill fill, const Point& through,
                      int winding) {
  const Homogeneous<4> centre = to_homogeneous(point);
  std::vector<Homogeneous<4>> vertices(walls.mesh.vertices.size());
  std::ranges::transform(walls.mesh.vertices, vertices.begin(), to_homogeneous);
  std::vector<Wedge> wedges;
  for (std::size_t id = 0; id < walls.size(); ++id) {
    InterruptAccess::poll();
    std::array<const Homogeneous<4>*, 4> corners{};
    for (std::size_t k = 0; k < 4; ++k) corners[k] = &vertices[walls.mesh.corners[4 * id + k]];
    if (std::optional<Wedge> wedge = to_wedge(corners, centre)) {
      wedge->weight = walls.weights[id].first;
      wedges.push_back(std::move(*wedge));
    }
  }
  return Survey(std::move(wedges), fill)
      .is_uniform(direction(centre, to_homogeneous(through)), winding);
}

}  // namespace exact4::detail
