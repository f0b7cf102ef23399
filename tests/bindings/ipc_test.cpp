#include <exact4/ipc.hpp>

#include <tests/support/catch.hpp>

namespace exact4::test {
namespace {

using Eigen::Vector3d;

TEST_CASE("the narrow phase for ipc-toolkit stops short of each kind of contact") {
  const IpcNarrowPhase adapter(0.5);
  const ipc::NarrowPhaseCCD& phase = adapter;
  const Vector3d high(0, 0, 4);
  const Vector3d origin(0, 0, 0);
  const Vector3d x(1, 0, 0);
  const Vector3d y(0, 1, 0);
  double time = 2;
  // Each pair is 1 apart at time 3/4.
  const auto stops_short = [&](bool collides) {
    return collides && time < 0.375 && std::exchange(time, 2) > 0.374;
  };
  CHECK(stops_short(phase.point_point_ccd(high, origin, origin, origin, time, 1, 1)));
  CHECK(stops_short(phase.point_edge_ccd(high, x, -x, origin, x, -x, time, 1, 1)));
  CHECK(
      stops_short(phase.point_triangle_ccd(high, x, y, -x - y, origin, x, y, -x - y, time, 1, 1)));
  CHECK(stops_short(phase.edge_edge_ccd(high + y, high - y, x, -x, y, -y, x, -x, time, 1, 1)));
  const ipc::VectorMax3d in_plane = Eigen::Vector2d(0, 4);
  CHECK(stops_short(phase.point_point_ccd(in_plane, 0 * in_plane, in_plane, in_plane, time, 1, 1)));

  CHECK(!phase.point_point_ccd(high, origin, origin, origin, time, 1, 0.37));
  CHECK(!phase.point_point_ccd(high, origin, high, x, time, 1, 1));
  CHECK(time == 2);
  CHECK((phase.point_point_ccd(x, origin, high, origin, time, 1, 1) && time == 0));
}

}  // namespace
}  // namespace exact4::test
