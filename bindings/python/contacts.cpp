#include <algorithm>
#include <cmath>
#include <utility>

#include <exact4/collision/contact_scene.hpp>

#include "conversions.hpp"

namespace exact4::python {
namespace {

using Positions = InputArray<double>;

template <class Item>
std::span<const Item> span_of(const InputArray<Item>& array) {
  return {array.data(), array.size()};
}

/// `collides` is a square of `group_count` rows.
ContactScene make_scene(const Positions& vertices, std::size_t dimension,
                        const InputArray<Id>& triangles, const InputArray<Id>& edges,
                        const Rational& min_distance, const InputArray<Id>& groups,
                        const InputArray<bool>& collides, std::size_t group_count,
                        const InputArray<bool>& is_static, bool allow_intersections,
                        unsigned threads, std::size_t max_bytes, const std::string& device) {
  ContactOptions options{
      .dimension = dimension,
      .min_distance = min_distance,
      .groups = {groups.data(), groups.data() + groups.size()},
      .is_static = std::vector(is_static.data(), is_static.data() + is_static.size()),
      .allow_intersections = allow_intersections,
      .threads = threads,
      .max_bytes = max_bytes,
      .device = device_from_name(device)};
  for (std::size_t row = 0; row < group_count; ++row) {
    const std::span entries = span_of(collides).subspan(row * group_count, group_count);
    options.collides.emplace_back(entries.begin(), entries.end());
  }
  return released([&](const auto&) {
    return ContactScene(span_of(vertices), span_of(triangles), span_of(edges), options);
  });
}

/// The kinds, by their places in PairKind, and the ids.
nb::tuple to_arrays(const ContactPairs& pairs) {
  std::vector<std::uint8_t> kinds(pairs.size());
  std::ranges::transform(pairs.kinds, kinds.begin(),
                         [](PairKind kind) { return static_cast<std::uint8_t>(kind); });
  std::vector<std::int64_t> ids(pairs.vertices.begin(), pairs.vertices.end());
  return nb::make_tuple(to_array(std::move(kinds)), to_array(std::move(ids)));
}

std::tuple<double, int, std::vector<Id>, bool> safe_step(const ContactScene& scene,
                                                         const Positions& x0, const Positions& x1,
                                                         double fraction) {
  const Step step =
      released([&](const auto&) { return scene.safe_step(span_of(x0), span_of(x1), fraction); });
  if (!step.pair) return {step.time, 0, {}, step.stuck};
  return {step.time, static_cast<int>(step.pair->kind), step.pair->ids(), step.stuck};
}

double first_time(const ContactScene& scene, const Positions& x0, const Positions& x1) {
  return released([&](const auto&) { return scene.first(span_of(x0), span_of(x1)); })
      .value_or(HUGE_VAL);
}

nb::tuple near_pairs(const ContactScene& scene, const Positions& x, const Rational& distance) {
  NearPairs pairs = released([&](const auto&) { return scene.near(span_of(x), distance); });
  return nb::make_tuple(to_arrays(pairs), to_array(std::move(pairs.distances)),
                        to_array(std::move(pairs.normals)), to_array(std::move(pairs.weights)));
}

nb::tuple candidate_pairs(const ContactScene& scene, const Positions& x0, const Positions& x1,
                          const Rational& distance) {
  return to_arrays(
      released([&](const auto&) { return scene.candidates(span_of(x0), span_of(x1), distance); }));
}

/// With five ids each.
nb::tuple intersecting_pairs(const ContactScene& scene, const Positions& x) {
  return to_arrays(released([&](const auto&) {
    ContactPairs pairs;
    for (const MeshContact& contact : scene.intersections(span_of(x))) {
      std::vector<Id> ids = contact.ids();
      ids.resize(5, contact.vertices[3]);
      pairs.kinds.push_back(contact.kind);
      pairs.vertices.insert(pairs.vertices.end(), ids.begin(), ids.end());
    }
    return pairs;
  }));
}

}  // namespace

void bind_contacts(nb::module_& module) {
  nb::class_<ContactScene>(module, "ContactScene")
      .def("safe_step", safe_step)
      .def("first", first_time)
      .def("near", near_pairs)
      .def("candidates", candidate_pairs)
      .def("intersections", intersecting_pairs)
      .def("statistics", [](const ContactScene& scene) {
        return to_dict(released([&](const auto&) { return scene.statistics(); }));
      });
  module.def("make_scene", make_scene);
}

}  // namespace exact4::python
