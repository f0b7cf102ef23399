#include <exact4/io/write_hull.hpp>
#include <exact4/meshes/delaunay.hpp>
#include <exact4/meshes/hull.hpp>

#include "conversions.hpp"

namespace exact4::python {
namespace {

Array<std::int64_t> to_id_array(const std::vector<std::uint32_t>& ids) {
  return to_array(std::vector<std::int64_t>(ids.begin(), ids.end()));
}

}  // namespace

void bind_meshes(nb::module_& module) {
  nb::class_<Hull>(module, "Hull")
      .def("dimension", &Hull::dimension)
      .def("vertices", [](const Hull& found) { return from_point_set(found.vertices()); })
      .def("point_ids", [](const Hull& found) { return to_id_array(found.point_ids()); })
      .def("halfspace_ids", [](const Hull& found) { return to_id_array(found.halfspace_ids()); })
      .def("corners", [](const Hull& found) { return to_id_array(found.corners()); })
      .def("facet_of_simplex",
           [](const Hull& found) { return to_id_array(found.facet_of_simplex()); })
      .def("halfspaces",
           [](const Hull& found) {
             return from_point_set(released([&](const auto&) { return found.halfspaces(); }));
           })
      .def("write",
           [](const Hull& found, const nb::bytes& path, bool round) {
             released([&, name = to_path(path)](const auto&) {
               write_hull(name, found, {.round = round});
             });
           })
      .def("volume", [](const Hull& found, unsigned threads) {
        return released([&](const auto&) { return found.volume(threads); });
      });

  module.def("hull", [](nb::handle rows, std::size_t width, bool are_halfspaces, unsigned threads,
                        std::size_t max_bytes) {
    const Numbers numbers(rows);
    return released([&](const auto&) {
      const MeshingOptions options{threads, max_bytes};
      return are_halfspaces ? hull_of_halfspaces(numbers.point_set(width), options)
                            : hull(numbers.point_set(width), options);
    });
  });

  module.def("delaunay", [](nb::handle points, std::size_t dimension, bool is_weighted,
                            nb::handle weights, unsigned threads, std::size_t max_bytes) {
    const Numbers coordinates(points), loads(weights);
    return to_id_array(released([&](const auto&) {
      const MeshingOptions options{threads, max_bytes};
      const PointSet rows = coordinates.point_set(dimension);
      return (is_weighted ? delaunay(rows, loads.rationals(), options) : delaunay(rows, options))
          .corners;
    }));
  });
}

}  // namespace exact4::python
