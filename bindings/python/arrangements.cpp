#include <nanobind/stl/array.h>

#include <exact4/io/certificate.hpp>
#include <exact4/solids/boolean.hpp>
#include <exact4/solids/locator.hpp>
#include <exact4/solids/volume.hpp>

#include "conversions.hpp"

namespace exact4::python {
namespace {

using Face = std::tuple<int, std::uint32_t>;

Face from_face(Arrangement::Face face) { return {face.dimension, face.id}; }

template <auto Method>
std::vector<Face> neighbours(const Arrangement& arrangement, int dimension, std::uint32_t id) {
  std::vector<Face> faces;
  for (const Arrangement::Face face : released([&](const auto&) {
         return (arrangement.*Method)({dimension, id});
       })) {
    faces.push_back(from_face(face));
  }
  return faces;
}

std::vector<std::tuple<Id, unsigned>> label(const Arrangement& arrangement, int dimension,
                                            std::uint32_t id) {
  std::vector<std::tuple<Id, unsigned>> entries;
  for (const InputFace& entry : arrangement.label({dimension, id})) {
    entries.emplace_back(entry.tetrahedron, entry.corners);
  }
  return entries;
}

std::vector<Face> locate(const Arrangement& arrangement, const Shapes& points) {
  return released([&](const Progress& progress) {
    std::vector<Face> faces;
    for (std::size_t i = 0; i < points.size(); ++i) {
      faces.push_back(from_face(arrangement.locate(points[i].point(0))));
      progress(i + 1, points.size());
    }
    return faces;
  });
}

void bind_faces(nb::module_& module) {
  nb::class_<Arrangement>(module, "Arrangement")
      .def("f_vector", &Arrangement::f_vector)
      .def("label", label)
      .def("boundary", neighbours<&Arrangement::boundary>)
      .def("coboundary", neighbours<&Arrangement::coboundary>)
      .def("locate", locate)
      .def("point",
           [](const Arrangement& self, std::uint32_t id) { return from_point(self.point({id})); })
      .def("volume",
           [](const Arrangement& self, std::uint32_t id) {
             return released([&](const auto&) { return self.volume({id}); });
           })
      .def("save", [](const Arrangement& self, const nb::bytes& path) {
        released([&, name = to_path(path)](const Progress& poll) {
          write_certificate(name, self, poll);
        });
      });
  module.def("arrange", [](const Shapes& tetrahedra, unsigned threads, std::size_t max_bytes) {
    return released([&](const Progress& progress) {
      return Arrangement(tetrahedra, {.threads = threads, .max_bytes = max_bytes}, progress);
    });
  });
  module.def("load_arrangement", [](const nb::bytes& path) {
    return released([name = to_path(path)](const auto&) { return read_arrangement(name); });
  });
  module.def("verify", [](const Shapes& tetrahedra, const nb::bytes& path, unsigned threads,
                          std::size_t max_bytes) {
    return released([&, name = to_path(path)](const Progress& poll) {
      return verify_certificate(tetrahedra, name, threads, poll, max_bytes);
    });
  });
}

nb::tuple combine(std::size_t operation, const std::vector<Solid>& operands, unsigned threads,
                  std::size_t max_bytes) {
  constexpr std::array operations{Operation::intersect, Operation::unite, Operation::subtract,
                                  Operation::exclusive_or};
  std::vector<std::int64_t> sources;
  const Solid solid = released([&](const Progress& progress) {
    const Overlay overlay(operands, {.threads = threads, .max_bytes = max_bytes}, progress);
    BooleanResult result = overlay.combine(operations.at(operation), Merge::cut, progress);
    for (const Source& source : result.sources) {
      sources.insert(sources.end(), {source.operand, source.tetrahedron});
    }
    return Solid(std::move(result.mesh));
  });
  return nb::make_tuple(solid, to_array(std::move(sources)));
}

Array<std::int8_t> sides(const Locator& locator, const Shapes& points) {
  return to_array(released([&](const Progress& progress) {
    std::vector<std::int8_t> signs;
    for (const Location location : locator.locate(points, progress)) {
      signs.push_back(static_cast<std::int8_t>(location));
    }
    return signs;
  }));
}

void bind_solids(nb::module_& module) {
  nb::class_<Locator>(module, "Locator").def("sides", sides);
  nb::class_<Solid>(module, "Solid")
      .def("tetrahedra",
           [](const Solid& self) { return from_shapes(to_shapes(self.tetrahedra())); })
      .def("locator",
           [](const Solid& self) { return released([&](const auto&) { return Locator(self); }); })
      .def("volume",
           [](const Solid& self, std::size_t max_crossings, unsigned threads,
              std::size_t max_bytes) {
             return released([&](const auto&) {
               return volume(self, {max_crossings, threads, max_bytes});
             });
           })
      .def("winding_volume", [](const Solid& self, std::size_t max_crossings, unsigned threads,
                                std::size_t max_bytes) {
        return released([&](const auto&) {
          return winding_volume(self.tetrahedra(), {max_crossings, threads, max_bytes});
        });
      });
  module.def("make_solid", [](const Shapes& simplices, bool is_even_odd) {
    return released([&](const auto&) {
      return Solid(to_mesh(simplices), is_even_odd ? Fill::even_odd : Fill::nonzero);
    });
  });
  module.def("boolean", combine);
}

}  // namespace

void bind_arrangements(nb::module_& module) {
  module.attr("default_max_bytes") = ArrangementOptions().max_bytes;
  module.attr("default_max_crossings") = VolumeOptions().max_crossings;
  bind_faces(module);
  bind_solids(module);
}

}  // namespace exact4::python
