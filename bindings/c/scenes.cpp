#include <algorithm>
#include <memory>
#include <utility>

#include <exact4/collision/contact_scene.hpp>

#include "boundary.hpp"

using namespace exact4;
using namespace exact4::detail::c_api;

// NOLINTNEXTLINE(readability-identifier-naming)
struct exact4_scene : ContactScene {
  using ContactScene::ContactScene;
};

namespace {

ContactOptions options_from(const exact4_scene_options& given, size_t vertex_count) {
  if (given.flags > EXACT4_ALLOW_INTERSECTIONS) {
    throw ArgumentError("there are no flags " + std::to_string(given.flags));
  }
  const auto one_each = [&](const auto* first) {
    return array(first, first == nullptr ? 0 : vertex_count, 1, "an option");
  };
  const std::span groups = one_each(given.groups);
  const std::span is_static = one_each(given.is_static);
  ContactOptions options{.dimension = given.dimension == 0 ? 3 : given.dimension,
                         .min_distance = finite_number(given.min_distance, "min_distance"),
                         .groups = {groups.begin(), groups.end()},
                         .is_static = {is_static.begin(), is_static.end()},
                         .allow_intersections = given.flags == EXACT4_ALLOW_INTERSECTIONS,
                         .threads = given.threads};
  const size_t width = given.group_count;
  for (size_t row = 0; row < width; ++row) {
    const std::span entries =
        array(given.collides, width, width, "collides").subspan(row * width, width);
    options.collides.emplace_back(entries.begin(), entries.end());
  }
  return options;
}

std::span<const double> positions_for(const exact4_scene* scene, const double* first,
                                      const char* name) {
  return array(first, single(scene, "scene").vertex_count(), scene->dimension(), name);
}

/// What the pointers of an exact4_contacts point into.
struct OwnedContacts : exact4_contacts {
  explicit OwnedContacts(NearPairs found) : exact4_contacts{}, pairs(std::move(found)) {
    for (const PairKind kind : pairs.kinds) kind_numbers.push_back(static_cast<int32_t>(kind));
    count = pairs.size();
    kinds = kind_numbers.data();
    vertices = pairs.vertices.data();
    if (pairs.distances.empty()) return;
    distances = pairs.distances.data();
    normals = pairs.normals.data();
    weights = pairs.weights.data();
  }

  NearPairs pairs;
  std::vector<int32_t> kind_numbers;
};

template <class Find>
exact4_status hand_over(exact4_contacts** contacts, const Find& find) {
  return guarded([&] {
    single(contacts, "contacts") = nullptr;
    *contacts = new OwnedContacts(find());
  });
}

/// Five, of which the last are repeated if there are fewer.
std::vector<Id> padded_ids(const MeshContact& pair) {
  std::vector<Id> ids = pair.ids();
  ids.resize(5, pair.vertices[3]);
  return ids;
}

}  // namespace

exact4_status exact4_scene_create(const double* vertices, size_t vertex_count,
                                  const uint32_t* triangles, size_t triangle_count,
                                  const uint32_t* edges, size_t edge_count,
                                  const exact4_scene_options* options, exact4_scene** scene) {
  return guarded([&] {
    single(scene, "scene") = nullptr;
    const ContactOptions chosen =
        options_from(options == nullptr ? exact4_scene_options{} : *options, vertex_count);
    *scene = new exact4_scene(array(vertices, vertex_count, chosen.dimension, "vertices"),
                              array(triangles, triangle_count, 3, "triangles"),
                              array(edges, edge_count, 2, "edges"), chosen);
  });
}

void exact4_scene_destroy(exact4_scene* scene) { delete scene; }

exact4_status exact4_scene_safe_step(const exact4_scene* scene, const double* x0, const double* x1,
                                     double fraction, exact4_step* step) {
  return guarded([&] {
    const Step found =
        single(scene, "scene")
            .safe_step(positions_for(scene, x0, "x0"), positions_for(scene, x1, "x1"), fraction);
    single(step, "step") = {found.time, found.stuck ? 1 : 0, -1, {}};
    if (!found.pair) return;
    step->kind = static_cast<int32_t>(found.pair->kind);
    std::ranges::copy(padded_ids(*found.pair), step->vertices);
  });
}

exact4_status exact4_scene_first(const exact4_scene* scene, const double* x0, const double* x1,
                                 double* time) {
  return guarded([&] {
    single(time, "time") =
        single(scene, "scene")
            .first(positions_for(scene, x0, "x0"), positions_for(scene, x1, "x1"))
            .value_or(never);
  });
}

exact4_status exact4_scene_near(const exact4_scene* scene, const double* x, double distance,
                                exact4_contacts** contacts) {
  return hand_over(contacts, [&] {
    return single(scene, "scene")
        .near(positions_for(scene, x, "x"), finite_number(distance, "distance"));
  });
}

exact4_status exact4_scene_candidates(const exact4_scene* scene, const double* x0, const double* x1,
                                      double distance, exact4_contacts** contacts) {
  return hand_over(contacts, [&] {
    NearPairs pairs;
    pairs.ContactPairs::operator=(single(scene, "scene")
                                      .candidates(positions_for(scene, x0, "x0"),
                                                  positions_for(scene, x1, "x1"),
                                                  finite_number(distance, "distance")));
    return pairs;
  });
}

exact4_status exact4_scene_intersections(const exact4_scene* scene, const double* x,
                                         exact4_contacts** contacts) {
  return hand_over(contacts, [&] {
    NearPairs pairs;
    for (const MeshContact& pair :
         single(scene, "scene").intersections(positions_for(scene, x, "x"))) {
      pairs.kinds.push_back(pair.kind);
      for (const Id id : padded_ids(pair)) pairs.vertices.push_back(id);
    }
    return pairs;
  });
}

void exact4_contacts_destroy(exact4_contacts* contacts) {
  delete static_cast<OwnedContacts*>(contacts);
}
