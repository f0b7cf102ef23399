#include <exact4/collision/collide.hpp>
#include <exact4/collision/moving_mesh.hpp>

#include "../loose_edges.hpp"
#include "boundary.hpp"

using namespace exact4;
using namespace exact4::detail::c_api;

namespace {

Point point_at_w0(std::span<const double> xyz) { return {xyz[0], xyz[1], xyz[2], 0}; }

Mesh frame_of(std::span<const double> vertices, std::span<const uint32_t> corners) {
  Mesh mesh{{}, 3, {corners.begin(), corners.end()}};
  for (size_t at = 0; at < vertices.size(); at += 3) {
    mesh.vertices.push_back(point_at_w0(vertices.subspan(at)));
  }
  return mesh;
}

}  // namespace

exact4_status exact4_pair_times(int32_t kind, const double* coordinates, size_t count,
                                double* times) {
  return exact4_pair_times_within(kind, coordinates, count, 0, times);
}

exact4_status exact4_pair_times_within(int32_t kind, const double* coordinates, size_t count,
                                       double min_distance, double* times) {
  return guarded([&] {
    if (kind < 0 || kind == EXACT4_EDGE_FACE || kind > EXACT4_VERTEX_VERTEX) {
      throw ArgumentError("no pair has the kind " + std::to_string(kind));
    }
    const size_t width = 6 * point_count(static_cast<PairKind>(kind));
    const std::span input = array(coordinates, count, width, "coordinates");
    const std::span output = array(times, count, 1, "times");
    const Rational distance = finite_number(min_distance, "min_distance");
    for (size_t i = 0; i < count; ++i) {
      const MovingPair pair(static_cast<PairKind>(kind), input.subspan(width * i, width));
      output[i] = pair.time_rounded_down(distance).value_or(never);
    }
  });
}

exact4_status exact4_scene_time(const double* start, const double* end, size_t vertex_count,
                                const uint32_t* triangles, size_t triangle_count,
                                const uint32_t* edges, size_t edge_count, uint32_t flags,
                                uint32_t threads, double* time) {
  return guarded([&] {
    if (flags > EXACT4_IGNORE_PIERCING) {
      throw ArgumentError("there are no flags " + std::to_string(flags));
    }
    const std::vector<uint32_t> corners =
        exact4_bindings::as_triangles(array(triangles, triangle_count, 3, "triangles"),
                                      array(edges, edge_count, 2, "edges"), vertex_count);
    const MovingMesh mesh(frame_of(array(start, vertex_count, 3, "start"), corners),
                          frame_of(array(end, vertex_count, 3, "end"), corners),
                          {.threads = threads, .ignore_piercing = flags == EXACT4_IGNORE_PIERCING});
    single(time, "time") = mesh.first().value_or(never);
  });
}

exact4_status exact4_mesh_time(const double* start, const double* end, size_t vertex_count,
                               const uint32_t* triangles, size_t triangle_count, uint32_t threads,
                               double* time) {
  return exact4_scene_time(start, end, vertex_count, triangles, triangle_count, nullptr, 0, 0,
                           threads, time);
}

exact4_status exact4_bodies_time(const double* bodies, size_t count, uint32_t threads,
                                 int64_t pair[2], double* time) {
  return guarded([&] {
    const std::span rows = array(bodies, count, 15, "bodies");
    Bodies list;
    for (size_t at = 0; at < rows.size(); at += 15) {
      const auto point = [&](size_t index) { return point_at_w0(rows.subspan(at + 3 * index)); };
      list.add(Simplex{point(0), point(1), point(2), point(3)}, point(4));
    }
    const auto contact = BodyCollisions(std::move(list), {.threads = threads}).first();
    single(time, "time") = contact ? Algebraic(contact->time).to_double_down() : never;
    single(pair, "pair") = contact ? int64_t{contact->first} : -1;
    pair[1] = contact ? int64_t{contact->second} : -1;
  });
}
