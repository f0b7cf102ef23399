#include <cmath>

#include <exact4/meshes/mesh_locator.hpp>
#include <exact4/predicates/distance.hpp>

#include "queries.hpp"

namespace exact4::python {
namespace {

/// Results on their way out: Fractions, or an array of the nearest doubles.
class Results {
 public:
  explicit Results(bool round) : round_(round) {}

  void add(const Rational& value) {
    if (round_) return nearest_.push_back(value.to_double());
    exact_.append(to_fraction(value));
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
  }
  void add(const Point& point, std::size_t dimension) {
    for (std::size_t axis = 0; axis < dimension; ++axis) add(point[axis]);
  }
  /// For what has no answer.
  void fill(double value, std::size_t count) {
    for (; count > 0; --count) round_ ? nearest_.push_back(value) : exact_.append(value);
  }

  nb::object take() { return round_ ? nb::cast(to_array(std::move(nearest_))) : exact_; }

 private:
  bool round_;
  std::vector<double> nearest_;
  nb::list exact_;
};

nb::tuple nearest_objects(const Index& index, const Shapes& points, std::size_t dimension,
                          bool round) {
  std::vector<std::int64_t> ids;
  Results squares(round), places(round);
  for (const auto& found :
       released([&](const auto& poll) { return index.nearest(points, poll); })) {
    ids.push_back(found ? std::int64_t{found->id} : -1);
    found ? squares.add(found->squared_distance) : squares.fill(HUGE_VAL, 1);
    found ? places.add(found->point, dimension) : places.fill(NAN, dimension);
  }
  return nb::make_tuple(to_array(std::move(ids)), squares.take(), places.take());
}

nb::tuple closest_pairs(const Shapes& first, const Shapes& second, std::size_t dimension,
                        bool round, unsigned threads) {
  Results squares(round), in_first(round), in_second(round);
  for (const ClosestPoints& pair :
       released([&](const auto&) { return closest_points(first, second, threads); })) {
    squares.add(pair.squared_distance);
    in_first.add(pair.first, dimension);
    in_second.add(pair.second, dimension);
  }
  return nb::make_tuple(squares.take(), in_first.take(), in_second.take());
}

MeshLocator make_mesh_locator(nb::handle vertices, const InputArray<std::uint32_t>& corners,
                              std::size_t corners_per_simplex, unsigned threads) {
  const Numbers coordinates(vertices);
  return released([&](const auto&) {
    return MeshLocator({coordinates.points(4),
                        corners_per_simplex,
                        {corners.data(), corners.data() + corners.size()}},
                       threads);
  });
}

Array<std::int64_t> find_points(const MeshLocator& locator, const Shapes& points) {
  std::vector<std::int64_t> ids;
  for (const std::optional<Id>& id : released([&](const auto&) { return locator.find(points); })) {
    ids.push_back(id ? std::int64_t{*id} : -1);
  }
  return to_array(std::move(ids));
}

nb::tuple locate_points(const MeshLocator& locator, const Shapes& points, std::size_t corners,
                        bool round) {
  std::vector<std::int64_t> ids;
  Results weights(round);
  for (const auto& place : released([&](const auto&) { return locator.locate(points); })) {
    ids.push_back(place ? std::int64_t{place->id} : -1);
    for (std::size_t k = 0; k < corners; ++k) {
      place ? weights.add(place->weights.at(k)) : weights.fill(NAN, 1);
    }
  }
  return nb::make_tuple(to_array(std::move(ids)), weights.take());
}

}  // namespace

void bind_distances(nb::module_& module) {
  nb::class_<MeshLocator>(module, "MeshLocator")
      .def("find", find_points)
      .def("locate", locate_points);
  module.def("make_mesh_locator", make_mesh_locator);
  module.def("nearest", nearest_objects);
  module.def("closest_points", closest_pairs);
}

}  // namespace exact4::python
