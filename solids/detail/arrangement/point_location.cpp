#include <exact4/solids/detail/arrangement/point_location.hpp>

#include <algorithm>
#include <span>

#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/detail/random.hpp>
#include <exact4/kernel/numbers/detail/gmp.hpp>
#include <exact4/meshes/detail/rays.hpp>
#include <exact4/solids/detail/arrangement/state.hpp>

namespace exact4::detail::arrangement {
namespace {

/// About as long as the origin is far, so that the index's filters can tell where a ray goes, and
/// at least of the given size.
Point draw_direction(const Point& origin, double size, Random& random, int bits, int space) {
  for (const double coordinate : origin.to_doubles()) size = std::max(size, std::abs(coordinate));
  const int exponent = std::ilogb(std::clamp(size, 0x1p-900, 0x1p900));
  std::array<double, 4> direction{};
  for (double& coordinate : std::span(direction).first(space)) {
    const auto odd = static_cast<std::int64_t>(random.bits()) >> (64 - bits) | 1;
    coordinate = std::ldexp(static_cast<double>(odd), exponent + 1 - bits);
  }
  return {direction[0], direction[1], direction[2], direction[3]};
}

}  // namespace

SearchTree::SearchTree(const ArrangementState& state, Id host) : host_(state.scene.hull(host)) {
  Recutter recutter(state);
  recutter.cut(host);
  const Subdivision& subdivision = recutter.subdivision();
  branches_.reserve(subdivision.size());
  for (PieceId piece = 0; piece < subdivision.size(); ++piece) {
    const PieceNode& node = subdivision[piece];
    branches_.push_back({node.parts, node.is_piece() ? recutter.face_of(piece) : node.cut});
  }
  for (PlaneId plane = 0; plane < recutter.geometry().size().planes; ++plane) {
    planes_.push_back(recutter.geometry().hyperplane(plane));
  }
}

FaceCode SearchTree::locate(const InputCorners& corners, const Point& point) const {
  PieceId piece = host_.whole();
  for (int index = 0; index < host_.facet_count(); ++index) {
    if (corners.side(host_.facet(index), point) == Sign::zero) piece &= host_.facet_mask(index);
  }
  while (branches_[piece].parts != 0) {
    const Sign side = corners.side(planes_[branches_[piece].value], point);
    piece = branches_[piece].parts + 1 + static_cast<int>(side);
  }
  return branches_[piece].value;
}

FaceCode locate_within(const ArrangementState& state, Id host, const Point& point) {
  return state.search_trees.get(host, [&] { return SearchTree(state, host); })
      .locate(state.scene.corners(), point);
}

Separators::Separators(const ArrangementState& state, std::vector<bool> separates)
    : state_(state), separates_(std::move(separates)) {
  Shapes tetrahedra;
  for (std::uint32_t wall = 0; wall < separates_.size(); ++wall) {
    poll_now_and_then(wall);
    if (!separates_[wall]) continue;
    const Id owner = state.table.wall_owner(wall);
    if (!owners_.empty() && owners_.back() == owner) continue;
    owners_.push_back(owner);
    append(tetrahedra, view(state.tetrahedra, owner));
  }
  if (empty()) return;
  reach_ = RayChooser(tetrahedra).reach();
  index_.emplace(std::move(tetrahedra),
                 IndexOptions{.engine = Engine::bvh, .threads = state.options.threads});
}

std::vector<Side> Separators::shoot(const Point& origin, std::size_t most) const {
  if (empty()) return {};
  // Short numbers are tried first. The bad directions lie in finitely many hyperplanes.
  Random random(1);
  for (int bits = 4;; bits = std::min(2 * bits, 52)) {
    if (auto sides =
            try_ray(origin, draw_direction(origin, reach_, random, bits, state_.table.space), most))
      return *sides;
  }
}

std::optional<std::vector<Side>> Separators::try_ray(const Point& origin, const Point& direction,
                                                     std::size_t most) const {
  std::vector<Side> sides;
  const std::vector<Id> met = index_->report(Ray(origin, origin + direction));
  if (met.empty()) return sides;

  // The ray meets a hyperplane at start + step * -height / slope.
  struct RayHit {
    Rational distance;
    Id owner;
    mpz_class height, slope;
  };
  const Homogeneous<4> start = to_homogeneous(origin);
  Homogeneous<4> step = to_homogeneous(direction);
  step[4] = 0;
  Homogeneous<4> lifted;
  std::vector<RayHit> hits(met.size());
  for (std::size_t at = 0; at < met.size(); ++at) {
    RayHit& hit = hits[at];
    hit.owner = owners_[met[at]];
    state_.scene.corners().exact(state_.scene.hull(hit.owner).equation(0), lifted);
    dot(lifted, start, hit.height);
    dot(lifted, step, hit.slope);
    if (hit.slope == 0) return std::nullopt;
    hit.distance = to_rational(-hit.height, hit.slope);
  }
  std::ranges::sort(hits, {}, &RayHit::distance);

  for (const RayHit& hit : hits) {
    InterruptAccess::poll();
    for (int axis = 0; axis < 5; ++axis) {
      lifted[axis] = hit.slope * start[axis] - hit.height * step[axis];
    }
    const auto face = to_face(locate_within(state_, hit.owner, to_point(lifted)));
    if (face.dimension != state_.table.space - 1) return std::nullopt;
    if (!separates_[face.id] || state_.table.wall_owner(face.id) != hit.owner) continue;
    sides.push_back(2 * face.id + (hit.slope < 0 ? 1 : 0));
    if (sides.size() == most) break;
  }
  return sides;
}

}  // namespace exact4::detail::arrangement
