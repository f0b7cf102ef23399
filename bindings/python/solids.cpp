#include <numeric>

#include <exact4/collision/frames.hpp>
#include <exact4/io/hyperplane_text.hpp>
#include <exact4/render/write_slice.hpp>
#include <exact4/solids/boolean.hpp>
#include <exact4/solids/extrude.hpp>
#include <exact4/solids/locator.hpp>
#include <exact4/solids/project.hpp>
#include <exact4/solids/rounding.hpp>
#include <exact4/solids/volume.hpp>

#include "conversions.hpp"
#include "solids.hpp"

namespace exact4::python {
namespace {

nb::tuple combine(std::size_t operation, const std::vector<Solid>& operands, std::size_t merge,
                  unsigned threads, std::size_t max_bytes) {
  constexpr std::array operations{Operation::intersect, Operation::unite, Operation::subtract,
                                  Operation::exclusive_or};
  std::vector<std::int64_t> sources;
  const Solid solid = released([&](const Progress& progress) {
    const Overlay overlay(operands, {.threads = threads, .max_bytes = max_bytes}, progress);
    BooleanResult result =
        overlay.combine(operations.at(operation),
                        std::array{Merge::none, Merge::cut, Merge::all}.at(merge), progress);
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

void bind_booleans(nb::module_& module) {
  nb::class_<Locator>(module, "Locator").def("sides", sides);
  nb::class_<Solid>(module, "Solid")
      .def("dimension", &Solid::dimension)
      .def("mesh", [](const Solid& self) { return mesh_parts(self.tetrahedra()); })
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
  module.def("make_solid", [](const Shapes& simplices, bool is_even_odd, int dimension) {
    return released([&](const auto&) {
      return Solid(to_mesh(simplices), is_even_odd ? Fill::even_odd : Fill::nonzero, dimension);
    });
  });
  module.def("boolean", combine);
  module.def("rounded", [](const Solid& solid, unsigned threads) {
    return released([&](const auto&) {
      return Solid(round_and_mend(solid.tetrahedra(), threads).mesh, solid.fill(),
                   solid.dimension());
    });
  });
}

Slice slice_of(const Solid& solid, const std::string& equation, std::size_t max_crossings,
               unsigned threads, std::size_t max_bytes) {
  return released([&](const Progress& progress) {
    const Hyperplane hyperplane = parse_hyperplane(equation, {}, {.input = solid.tetrahedra()});
    return slice(solid.tetrahedra(), hyperplane,
                 {.fill = solid.fill(),
                  .max_crossings = max_crossings,
                  .threads = threads,
                  .max_bytes = max_bytes},
                 progress);
  });
}

void bind_slices(nb::module_& module) {
  nb::class_<Slice>(module, "Slice")
      .def("mesh",
           [](const Slice& self) {
             return mesh_parts(
                 released([&](const auto&) { return to_3d(self.surface, self.hyperplane); }));
           })
      .def("is_planar", [](const Slice& self) { return self.surface.corners_per_simplex == 2; })
      .def("svg",
           [](const Slice& self, std::size_t size) {
             return released([&](const auto&) {
               return to_svg(self, {.allow_crossings = true}, {.size = size});
             });
           })
      .def("png", [](const Slice& self, std::size_t size, double azimuth, double elevation,
                     bool smooth, unsigned threads) {
        const std::string bytes = released([&](const Progress& progress) {
          return to_png(self, {.size = size,
                               .azimuth = azimuth,
                               .elevation = elevation,
                               .threads = threads,
                               .progress = progress,
                               .smooth = smooth});
        });
        return nb::bytes(bytes.data(), bytes.size());
      });
  module.def("slice", slice_of);
  module.def("chords", [](const Solid& flat, const std::string& equation) {
    return mesh_parts(released([&](const auto&) {
      return chords(flat, parse_hyperplane(equation, {}, {.input = flat.tetrahedra()}));
    }));
  });
  module.def("outline", [](const Solid& flat) {
    return released([&](const auto&) { return outline(flat); });
  });
  module.attr("default_slice_crossings") = SliceOptions().max_crossings;
}

std::vector<std::uint32_t> to_corners(const InputArray<std::uint32_t>& ids) {
  return {ids.data(), ids.data() + ids.size()};
}

nb::tuple sweep_frames(const nb::list& places, const InputArray<std::uint32_t>& corners,
                       std::size_t width, const std::optional<Rational>& tolerance, bool closed) {
  std::vector<Mesh> frames;
  frames.reserve(places.size());
  for (const nb::handle frame : places)
    frames.push_back({Numbers(frame).points(3), width, to_corners(corners)});
  return mesh_parts(released([&](const auto&) { return sweep(frames, {tolerance, closed}); }));
}

nb::tuple sweep_mesh(nb::handle vertices, nb::handle path, const InputArray<std::uint32_t>& corners,
                     std::size_t width) {
  const Mesh mesh{Numbers(vertices).points(3), width, to_corners(corners)};
  const std::vector<Point> shifts = Numbers(path).points(3);
  return mesh_parts(released([&](const auto&) { return sweep(mesh, shifts); }));
}

void bind_sweeps(nb::module_& module) {
  module.def("sweep_frames", sweep_frames);
  module.def("sweep_mesh", sweep_mesh);
  module.def("sweep_solid",
             [](const Solid& solid, nb::handle path, unsigned threads, std::size_t max_bytes) {
               const Numbers numbers(path);
               return released([&](const Progress& progress) {
                 return Solid(sweep(solid, numbers.points(3),
                                    {.threads = threads, .max_bytes = max_bytes}, progress));
               });
             });
  module.def("extrude", [](const Solid& solid, const Rational& from, const Rational& to,
                           unsigned threads, std::size_t max_bytes) {
    return released([&](const Progress& progress) {
      return Solid(
          extrude(solid, from, to, {.threads = threads, .max_bytes = max_bytes}, progress));
    });
  });
  module.def("project",
             [](const Solid& solid, std::optional<std::size_t> along,
                const std::optional<Rational>& until, unsigned threads, std::size_t max_bytes) {
               return released([&](const Progress& progress) {
                 return Solid(project(solid, {along, until, threads, max_bytes}, progress));
               });
             });
}

}  // namespace

nb::tuple mesh_parts(const Mesh& mesh) {
  Mesh points{mesh.vertices, 1, std::vector<std::uint32_t>(mesh.vertices.size())};
  std::iota(points.corners.begin(), points.corners.end(), 0);
  const nb::tuple vertices = from_shapes(to_shapes(points));
  return nb::make_tuple(
      vertices[0], to_array(std::vector<std::int64_t>(mesh.corners.begin(), mesh.corners.end())),
      mesh.corners_per_simplex);
}

void bind_solids(nb::module_& module) {
  bind_booleans(module);
  bind_slices(module);
  bind_sweeps(module);
}

}  // namespace exact4::python
