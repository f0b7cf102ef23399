#include <exact4/kernel/transform.hpp>
#include <exact4/meshes/topology.hpp>

#include "module.hpp"
#include "solids.hpp"

namespace exact4::python {
namespace {

template <class Result, class... Arguments>
auto without_gil(Result (*function)(const Mesh&, Arguments...)) {
  return [function](const Mesh& mesh, Arguments... arguments) {
    return released([&](const auto&) { return function(mesh, arguments...); });
  };
}

void bind_transforms(nb::module_& module) {
  nb::class_<Transform>(module, "Transform")
      .def(nb::init<>())
      .def_static("scaling", Transform::scaling)
      .def_static("rotation", Transform::rotation)
      .def_static(
          "translation",
          [](nb::handle shift) { return Transform::translation(Numbers(shift).points(4).at(0)); })
      .def("then", &Transform::then)
      .def("apply", [](const Transform& map, nb::handle points) {
        const Numbers numbers(points);
        return mesh_parts(released([&](const auto&) {
          return map(Mesh{numbers.points(4), 0, {}});
        }));
      });
}

}  // namespace

void bind_topology(nb::module_& module) {
  nb::class_<Mesh>(module, "Mesh")
      .def("parts", mesh_parts)
      .def("is_closed", without_gil(is_closed))
      .def("is_oriented", without_gil(is_oriented))
      .def("boundary",
           [](const Mesh& mesh) { return released([&](const auto&) { return boundary(mesh); }); })
      .def("skeleton", without_gil(skeleton))
      .def("orient",
           [](const Mesh& mesh) { return released([&](const auto&) { return orient(mesh); }); });
  module.def("make_mesh", [](nb::handle vertices, const InputArray<std::uint32_t>& corners,
                             std::size_t width) {
    return Mesh{
        Numbers(vertices).points(4), width, {corners.data(), corners.data() + corners.size()}};
  });
  module.def("join_vertices", [](const Shapes& simplices) {
    return released([&](const auto&) { return to_mesh(simplices); });
  });
  bind_transforms(module);
}

}  // namespace exact4::python
