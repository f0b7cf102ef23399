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

// A sector is a pointed convex cone of R^4, kept as its extreme rays.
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

struct TangentCone {
  /// Points to the tetrahedron's positive side.
  IntegerVector<4> normal;
  /// Inward, for each triangle that holds the point.
  std::vector<IntegerVector<4>> limits;
  int weight = 0;
};

/// Nothing if the tetrahedron is flat. The corners from `width` on are those that Corners adds, and
/// the cone is endless towards and away from them.
std::optional<TangentCone> tangent_cone(const std::array<const Homogeneous<4>*, 4>& corners,
                                        int width, const Homogeneous<4>& point) {
  const auto edge = [&](int from, int to) {
    return direction(*corners[from % 4], *corners[to % 4]);
  };
  TangentCone cone;
  std::array<mpz_class, 6> minors;
  cross(edge(0, 1), edge(0, 2), edge(0, 3), cone.normal, minors);
  const auto steepest = std::ranges::max_element(
      cone.normal, [](const mpz_class& a, const mpz_class& b) { return abs(a) < abs(b); });
  if (*steepest == 0) return std::nullopt;
  IntegerVector<4> across;
  across[steepest - cone.normal.begin()] = 1;
  for (int k = 0; k < width; ++k) {
    if (*corners[k] == point) continue;
    IntegerVector<4> limit;
    cross(edge(k + 1, k + 2), edge(k + 1, k + 3), across, limit, minors);
    if (dot(limit, direction(*corners[(k + 1) % 4], point)) != 0) continue;
    if (dot(limit, edge(k + 1, k)) < 0) {
      for (mpz_class& entry : limit) entry = -entry;
    }
    cone.limits.push_back(std::move(limit));
  }
  return cone;
}

/// An extreme ray of a sector.
struct SectorCorner {
  IntegerVector<4> direction;
  /// The sector's bounding hyperplanes that hold it, ascending. Two corners span an edge just if
  /// they share two.
  std::vector<std::uint32_t> planes;
};

struct Sector {
  std::vector<SectorCorner> corners;
  /// A direction inside, in the hyperplane of none of `cones`, and its winding number.
  IntegerVector<4> sample;
  int winding = 0;
  /// At least those that reach inside.
  std::vector<std::uint32_t> cones;
};

constexpr std::uint32_t first_sector_count = 5;

/// The four axes and the opposite of their sum span all directions; this is without one of them.
std::vector<SectorCorner> first_sector(std::uint32_t omitted) {
  std::vector<SectorCorner> corners;
  for (std::uint32_t k = 0; k < first_sector_count; ++k) {
    if (k == omitted) continue;
    SectorCorner& corner = corners.emplace_back();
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
std::array<std::vector<SectorCorner>, 2> split(const std::vector<SectorCorner>& corners,
                                               const IntegerVector<4>& normal, std::uint32_t name) {
  std::vector<mpz_class> heights;
  heights.reserve(corners.size());
  for (const SectorCorner& corner : corners) heights.push_back(dot(normal, corner.direction));
  std::array<std::vector<SectorCorner>, 2> parts;
  const auto add_to_both = [&](SectorCorner corner) {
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
      SectorCorner between;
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

class SectorSearch {
 public:
  SectorSearch(std::vector<TangentCone> cones, Fill fill) : cones_(std::move(cones)), fill_(fill) {}

  bool is_uniform(IntegerVector<4> sample, int winding) {
    Sector all{{}, std::move(sample), winding, std::vector<std::uint32_t>(cones_.size())};
    std::iota(all.cones.begin(), all.cones.end(), 0);
    // Cones in the order of a mesh would each cut off a sliver.
    for (std::size_t at = 1; at < cones_.size(); ++at) {
      std::swap(all.cones[at], all.cones[random_.bits() % (at + 1)]);
    }
    for (std::uint32_t omitted = 0; omitted < first_sector_count; ++omitted) {
      if (!is_like(all, first_sector(omitted))) return false;
    }
    for (std::uint32_t name = first_sector_count; !pending_.empty(); ++name) {
      Sector sector = take_next();
      std::erase_if(sector.cones, [&](std::uint32_t id) { return misses(cones_[id], sector); });
      const TangentCone* cut = choose_cut(sector);
      if (cut == nullptr) continue;
      for (std::vector<SectorCorner>& part : split(sector.corners, cut->normal, name)) {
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
        return std::pair(std::abs(sector.winding), -std::ssize(sector.cones));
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
  bool is_like(const Sector& whole, std::vector<SectorCorner> corners) {
    for (;;) {
      InterruptAccess::poll();
      IntegerVector<4> sample = draw_within(corners);
      const std::optional<int> winding = winding_at(sample, whole);
      if (!winding) continue;
      pending_.push_back({std::move(corners), std::move(sample), *winding, whole.cones});
      return Turns{*winding}.count(fill_) == Turns{whole.winding}.count(fill_);
    }
  }

  IntegerVector<4> draw_within(const std::vector<SectorCorner>& corners) {
    std::size_t bits = 0;
    for (const SectorCorner& corner : corners)
      bits = std::max(bits, length_in_bits(corner.direction));
    IntegerVector<4> sum;
    for (const SectorCorner& corner : corners) {
      const mpz_class weight = mpz_class(static_cast<unsigned>(random_.bits()) | 1U)
                               << (bits - length_in_bits(corner.direction));
      for (int axis = 0; axis < 4; ++axis) plus_product(sum[axis], weight, corner.direction[axis]);
    }
    return sum;
  }

  /// Goes straight there from the sector's sample. Nothing if that grazes a cone.
  std::optional<int> winding_at(const IntegerVector<4>& target, const Sector& sector) {
    int winding = sector.winding;
    mpz_class start;
    mpz_class end;
    IntegerVector<4> crossing;
    for (const std::uint32_t id : sector.cones) {
      const TangentCone& cone = cones_[id];
      dot(cone.normal, sector.sample, start);
      dot(cone.normal, target, end);
      if (end == 0) return std::nullopt;
      if (sgn(start) == sgn(end)) continue;
      // Times the sign of `end`.
      for (int axis = 0; axis < 4; ++axis) {
        set_product(crossing[axis], end, sector.sample[axis]);
        minus_product(crossing[axis], start, target[axis]);
      }
      Sign least = Sign::positive;
      for (const IntegerVector<4>& limit : cone.limits) {
        if (least == Sign::negative) break;
        least = std::min(least, sign_of(end) * side(limit, crossing));
      }
      if (least == Sign::zero) return std::nullopt;
      if (least == Sign::positive) winding -= sgn(end) * cone.weight;
    }
    return winding;
  }

  /// True only if the cone does not reach inside.
  bool misses(const TangentCone& cone, const Sector& sector) {
    const auto avoids = [&](const IntegerVector<4>& normal, Sign sign) {
      return std::ranges::none_of(sector.corners, [&](const SectorCorner& corner) {
        return side(normal, corner.direction) == sign;
      });
    };
    return avoids(cone.normal, Sign::negative) || avoids(cone.normal, Sign::positive) ||
           std::ranges::any_of(cone.limits, [&](const IntegerVector<4>& limit) {
             return avoids(limit, Sign::positive);
           });
  }

  /// Null if the sector is sure to be like its sample throughout.
  const TangentCone* choose_cut(const Sector& sector) {
    if (sector.cones.empty()) return nullptr;
    if (fill_ == Fill::even_odd || sector.winding == 0) return &cones_[sector.cones.front()];
    // A straight way from the sample crosses each cone at most once, and from the sample's side.
    int least = std::abs(sector.winding);
    const TangentCone* first = nullptr;
    for (const std::uint32_t id : sector.cones) {
      const TangentCone& cone = cones_[id];
      const int change = static_cast<int>(side(cone.normal, sector.sample)) * cone.weight;
      if ((change > 0) == (sector.winding > 0)) continue;
      if (first == nullptr) first = &cone;
      least -= std::abs(change);
      if (least <= 0) return first;
    }
    return nullptr;
  }

  std::vector<TangentCone> cones_;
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
  const std::size_t width = walls.mesh.corners_per_simplex;
  const std::array<Homogeneous<4>, 2> added{{{0, 0, 1, 0, 1}, {0, 0, 0, -1, 1}}};
  std::vector<TangentCone> cones;
  for (std::size_t id = 0; id < walls.size(); ++id) {
    InterruptAccess::poll();
    std::array<const Homogeneous<4>*, 4> corners{};
    for (std::size_t k = 0; k < 4; ++k) {
      corners[k] = k < width ? &vertices[walls.mesh.corners[width * id + k]] : &added[k - 2];
    }
    if (std::optional<TangentCone> cone = tangent_cone(corners, static_cast<int>(width), centre)) {
      cone->weight = walls.weights[id].first;
      cones.push_back(std::move(*cone));
    }
  }
  return SectorSearch(std::move(cones), fill)
      .is_uniform(direction(centre, to_homogeneous(through)), winding);
}

}  // namespace exact4::detail
