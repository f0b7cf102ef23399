#include <algorithm>
#include <array>
#include <cmath>

#include <exact4/collision/collide.hpp>
#include <exact4/collision/moving_mesh.hpp>
#include <exact4/collision/moving_pairs.hpp>

#include "../loose_edges.hpp"
#include "conversions.hpp"

namespace exact4::python {
namespace {

MovingPair pair_at(const Numbers& numbers, std::size_t row, PairKind kind) {
  const std::size_t width = 6 * point_count(kind);
  if (!numbers.doubles().empty()) return {kind, numbers.doubles().subspan(width * row, width)};
  std::array<Rational, 24> exact;
  for (std::size_t i = 0; i < width; ++i) exact[i] = numbers[width * row + i];
  return {kind, std::span(exact).first(width)};
}

// In slices, so that the pairs are built in the cache and never all at once.
Array<double> pair_times(nb::handle coordinates, int kind_number, const Rational& min_distance,
                         unsigned threads, const std::string& name) {
  const Device device = device_from_name(name);
  const Numbers numbers(coordinates);
  const auto kind = static_cast<PairKind>(kind_number);
  return to_array(released([&](const Progress& progress) {
    constexpr std::size_t slice = 1 << 14;
    std::vector<double> times(numbers.size() / (6 * point_count(kind)));
    std::vector<MovingPair> pairs;
    for (std::size_t first = 0; first < times.size(); first += slice) {
      pairs.clear();
      for (std::size_t row = first; row < std::min(first + slice, times.size()); ++row) {
        pairs.push_back(pair_at(numbers, row, kind));
      }
      std::ranges::transform(
          contact_times_within(pairs, min_distance, threads, progress, device).times,
          times.data() + first, [](const auto& time) { return time.value_or(HUGE_VAL); });
    }
    return times;
  }));
}

MovingMesh make_moving_mesh(nb::handle start, nb::handle end,
                            const InputArray<std::uint32_t>& triangles,
                            const InputArray<std::uint32_t>& edges, const Rational& min_distance,
                            bool ignore_piercing, unsigned threads, const std::string& device) {
  const Numbers before(start);
  const Numbers after(end);
  return released([&](const auto&) {
    const std::vector corners = exact4_bindings::as_triangles(
        {triangles.data(), triangles.size()}, {edges.data(), edges.size()}, before.size() / 3);
    return MovingMesh({before.points(3), 3, corners}, {after.points(3), 3, corners},
                      {.threads = threads,
                       .ignore_piercing = ignore_piercing,
                       .min_distance = min_distance,
                       .device = device_from_name(device)});
  });
}

/// The ids and the times of each kind, in the order of PairKind.
nb::list mesh_contacts(const MovingMesh& mesh) {
  struct Rows {
    std::vector<std::int64_t> ids;
    std::vector<double> times;
  };
  std::array<Rows, 5> kinds;
  released([&](const Progress& progress) {
    for (const MeshContact& contact : mesh.report(progress)) {
      Rows& rows = kinds.at(static_cast<std::size_t>(contact.kind));
      for (const Id id : contact.ids()) rows.ids.push_back(id);
      rows.times.push_back(contact.time);
    }
  });
  nb::list result;
  for (Rows& rows : kinds) {
    result.append(nb::make_tuple(to_array(std::move(rows.ids)), to_array(std::move(rows.times))));
  }
  return result;
}

using BodyRows = std::vector<std::tuple<Id, Id, Rational>>;

BodyRows contacts_of(Bodies bodies, const CollideOptions& options, bool only_first,
                     const Progress& progress) {
  const BodyCollisions collisions(std::move(bodies), options);
  BodyRows rows;
  const auto add = [&](const BodyContact& one) {
    rows.emplace_back(one.first, one.second, one.time);
  };
  if (!only_first) {
    std::ranges::for_each(collisions.report(progress), add);
  } else if (const auto first = collisions.first(progress)) {
    add(*first);
  }
  return rows;
}

BodyRows collide(nb::handle tetrahedra, nb::handle velocities, const std::optional<Rational>& until,
                 bool only_first, unsigned threads) {
  const Numbers corner_numbers(tetrahedra);
  const Numbers velocity_numbers(velocities);
  return released([&](const Progress& progress) {
    const std::vector<Point> corners = corner_numbers.points(3);
    const std::vector<Point> velocity = velocity_numbers.points(3);
    Bodies bodies;
    for (std::size_t id = 0; id < corners.size() / 4; ++id) {
      bodies.add(Simplex(std::span(corners).subspan(4 * id, 4)), velocity.at(id));
    }
    return contacts_of(std::move(bodies), {until, threads}, only_first, progress);
  });
}

BodyRows collide_meshes(const std::vector<Shapes>& meshes, nb::handle velocities,
                        const std::optional<Rational>& until, bool only_first, unsigned threads) {
  const Numbers velocity_numbers(velocities);
  return released([&](const Progress& progress) {
    const std::vector<Point> velocity = velocity_numbers.points(3);
    Bodies bodies;
    for (std::size_t id = 0; id < meshes.size(); ++id)
      bodies.add(to_mesh(meshes[id]), velocity.at(id));
    return contacts_of(std::move(bodies), {until, threads}, only_first, progress);
  });
}

}  // namespace

void bind_collisions(nb::module_& module) {
  nb::class_<MovingMesh>(module, "MovingMesh")
      .def("report", mesh_contacts)
      .def("first", [](const MovingMesh& mesh) {
        return released([&](const Progress& poll) { return mesh.first(poll).value_or(HUGE_VAL); });
      });
  module.def("make_moving_mesh", make_moving_mesh);
  module.def("pair_times", pair_times);
  module.def("collide", collide);
  module.def("collide_meshes", collide_meshes);
}

}  // namespace exact4::python
