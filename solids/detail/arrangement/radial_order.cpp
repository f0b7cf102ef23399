#include <exact4/solids/detail/arrangement/radial_order.hpp>

#include <algorithm>

#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/detail/polling.hpp>

// Seen along a ridge, the walls that end at it are rays in a plane. Each is the half of its owner's
// hyperplane that holds its *apex*, a corner of the owner, so sorting them takes only orientations
// of input points.
namespace exact4::detail::arrangement {
namespace {

struct WallAtRidge {
  std::uint32_t wall;
  Id owner;
  Generator apex;
  /// The side of the owner that turning forward leads to.
  Sign ahead = Sign::positive;
  /// 0 for the first wall, 2 for one opposite to it, and 1 and 3 for those between.
  int sector = 0;
};

Sign side_of_apex(const Scene& scene, const WallAtRidge& wall, const WallAtRidge& other) {
  if (wall.owner == other.owner) return Sign::zero;
  return scene.side(wall.owner, other.apex);
}

void sort_radially(const Scene& scene, std::span<WallAtRidge> fan) {
  const WallAtRidge& first = fan[0];
  for (WallAtRidge& wall : fan.subspan(1)) {
    const Sign turn = side_of_apex(scene, first, wall);
    wall.sector = 2 - static_cast<int>(turn);
    if (turn != Sign::zero) {
      wall.ahead = -turn * side_of_apex(scene, wall, first);
    } else if (scene.hull(first.owner).agrees_with(scene.hull(wall.owner), scene.corners())) {
      wall.ahead = Sign::negative;
    }
  }
  std::ranges::sort(fan.subspan(1), [&](const WallAtRidge& a, const WallAtRidge& b) {
    return a.sector != b.sector ? a.sector < b.sector : side_of_apex(scene, a, b) == a.ahead;
  });
}

}  // namespace

void unite_round_ridges(const Scene& scene, const FaceTable& table,
                        const std::vector<std::uint8_t>& apexes, DisjointSets& sides) {
  // Each entry is 4 * wall + apex at first, and in the end the side ahead of the wall.
  const FlatLists& walls = table.walls();
  FlatLists round;
  round.gather(table.count(table.space - 2), [&](const auto& add) {
    for (std::uint32_t wall = 0; wall < walls.size(); ++wall) {
      poll_now_and_then(wall);
      for (std::uint32_t at = walls.starts[wall]; at < walls.starts[wall + 1]; ++at) {
        const auto face = to_face(walls.values[at]);
        if (face.dimension == table.space - 2) add(face.id, wall << 2 | apexes[at]);
      }
    }
  });

  parallel_for(round.size(), 4096, [&](std::size_t first, std::size_t last) {
    std::vector<WallAtRidge> fan;
    for (std::size_t ridge = first; ridge < last; ++ridge) {
      poll_now_and_then(ridge);
      fan.clear();
      for (const std::uint32_t entry : round[ridge]) {
        const Id owner = table.wall_owner(entry >> 2);
        fan.push_back({entry >> 2, owner, scene.hull(owner).vertex(static_cast<int>(entry & 3))});
      }
      if (fan.size() > 1) sort_radially(scene, fan);
      std::ranges::transform(fan, round[ridge].begin(), [](const WallAtRidge& wall) {
        return 2 * wall.wall + (wall.ahead == Sign::positive ? 1 : 0);
      });
    }
  });

  for (std::uint32_t ridge = 0; ridge < round.size(); ++ridge) {
    poll_now_and_then(ridge);
    const auto ahead = round[ridge];
    for (std::size_t at = 0; at < ahead.size(); ++at) {
      sides.unite(ahead[at], ahead[at + 1 < ahead.size() ? at + 1 : 0] ^ 1);
    }
  }
}

}  // namespace exact4::detail::arrangement
