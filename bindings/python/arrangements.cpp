#include <nanobind/stl/array.h>

#include <exact4/io/certificate.hpp>
#include <exact4/solids/overlaps.hpp>
#include <exact4/solids/pieces.hpp>
#include <exact4/solids/volume.hpp>

#include "conversions.hpp"
#include "solids.hpp"

namespace exact4::python {
namespace {

using Face = std::tuple<int, std::uint32_t>;

Face from_face(Arrangement::Face face) { return {face.dimension, face.id}; }

template <std::vector<Arrangement::Face> (Arrangement::*Method)(Arrangement::Face) const>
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

template <auto Find>
Array<std::int64_t> common_sets(const Shapes& simplices, int dimension, unsigned threads,
                                std::size_t max_bytes) {
  std::vector<std::int64_t> ids;
  released([&](const auto&) {
    for (const auto& set :
         Find(simplices, {.threads = threads, .max_bytes = max_bytes, .dimension = dimension}))
      ids.insert(ids.end(), set.begin(), set.end());
  });
  return to_array(std::move(ids));
}

void bind_faces(nb::module_& module) {
  nb::class_<Arrangement>(module, "Arrangement")
      .def("f_vector", &Arrangement::f_vector)
      .def("dimension", &Arrangement::dimension)
      .def("cell",
           [](const Arrangement& self, std::uint32_t id) {
             return released([&](const Progress& progress) {
               return Solid(cell_boundary(self, {id}, progress).mesh);
             });
           })
      .def("cut",
           [](const Arrangement& self) {
             const Pieces pieces =
                 released([&](const Progress& progress) { return cut_pieces(self, progress); });
             return nb::make_tuple(
                 mesh_parts(pieces.mesh),
                 to_array(std::vector<std::int64_t>(pieces.sources.begin(), pieces.sources.end())));
           })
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
  module.def("arrange", [](const Shapes& tetrahedra, int dimension, unsigned threads,
                           std::size_t max_bytes) {
    return released([&](const Progress& progress) {
      return Arrangement(tetrahedra,
                         {.threads = threads, .max_bytes = max_bytes, .dimension = dimension},
                         progress);
    });
  });
  module.def("intersecting_pairs", common_sets<intersecting_pairs>);
  module.def("intersecting_triples", common_sets<intersecting_triples>);
  module.def("intersecting_quadruples", common_sets<intersecting_quadruples>);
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

}  // namespace

void bind_arrangements(nb::module_& module) {
  module.attr("default_max_bytes") = ArrangementOptions().max_bytes;
  module.def("default_max_crossings", default_max_crossings);
  bind_faces(module);
  bind_solids(module);
}

}  // namespace exact4::python
