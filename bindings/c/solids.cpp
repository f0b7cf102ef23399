#include <exact4/solids.h>

#include <algorithm>
#include <array>

#include <string>
#include <utility>
#include <vector>

#include <exact4/io/certificate.hpp>
#include <exact4/io/read.hpp>
#include <exact4/io/write.hpp>
#include <exact4/solids/boolean.hpp>
#include <exact4/solids/locator.hpp>
#include <exact4/solids/pieces.hpp>
#include <exact4/solids/rounding.hpp>
#include <exact4/solids/volume.hpp>

#include "boundary.hpp"

using namespace exact4;
using namespace exact4::detail::c_api;

struct exact4_solid {
  Solid solid;
};

struct exact4_arrangement {
  Arrangement arrangement;
};

namespace {

std::vector<Point> points_in_space(const double* coordinates, size_t count, int32_t dimension,
                                   const char* name) {
  if (dimension < 2 || dimension > 4) {
    throw ArgumentError("the dimension must be 2, 3 or 4, not " + std::to_string(dimension));
  }
  const std::span numbers = array(coordinates, count, dimension, name);
  std::vector<Point> points(count);
  for (size_t id = 0; id < count; ++id) {
    const auto on = [&](int axis) {
      return axis < dimension ? finite_number(numbers[dimension * id + axis], name) : Rational();
    };
    points[id] = {on(0), on(1), on(2), on(3)};
  }
  return points;
}

Mesh mesh_from(const exact4_mesh* mesh) {
  const exact4_mesh& given = single(mesh, "mesh");
  if (given.corners < 1 || given.corners > 5) {
    throw ArgumentError("a simplex has 1 to 5 corners, not " + std::to_string(given.corners));
  }
  const std::span corners = array(given.simplices, given.simplex_count, given.corners, "simplices");
  return {points_in_space(given.vertices, given.vertex_count, given.dimension, "vertices"),
          static_cast<size_t>(given.corners),
          {corners.begin(), corners.end()}};
}

/// Rounded and mended, in one block.
exact4_mesh* rounded_mesh(const Mesh& exact, int dimension, uint32_t threads) {
  const Mesh mesh = round_and_mend(exact, threads).mesh;
  const size_t numbers = dimension * mesh.vertices.size();
  auto* block = static_cast<exact4_mesh*>(allocate(sizeof(exact4_mesh) + numbers * sizeof(double) +
                                                   mesh.corners.size() * sizeof(uint32_t)));
  auto* vertices = reinterpret_cast<double*>(block + 1);
  auto* simplices = reinterpret_cast<uint32_t*>(vertices + numbers);
  for (size_t at = 0; at < numbers; ++at)
    vertices[at] = mesh.vertices[at / dimension].to_doubles()[at % dimension];
  std::ranges::copy(mesh.corners, simplices);
  *block = {vertices, mesh.vertices.size(), simplices, mesh.size(), dimension, dimension};
  return block;
}

void hand_over(const Rational& value, double* nearest, char** exact) {
  single(nearest, "volume") = value.to_double();
  if (exact != nullptr) *exact = handed_over(value.to_string());
}

void hand_over(const Solid& solid, exact4_solid** result) {
  exact4_solid*& target = single(result, "the result");
  target = new exact4_solid{solid};
}

Fill fill_of(uint32_t flags) {
  if (flags > EXACT4_EVEN_ODD) throw ArgumentError("there are no flags " + std::to_string(flags));
  return flags == EXACT4_EVEN_ODD ? Fill::even_odd : Fill::nonzero;
}

std::string file_name(const char* path) { return &single(path, "path"); }

}  // namespace

exact4_status exact4_solid_create(const exact4_mesh* mesh, uint32_t flags, exact4_solid** solid) {
  return guarded([&] {
    Mesh simplices = mesh_from(mesh);
    hand_over(Solid(std::move(simplices), fill_of(flags), mesh->dimension), solid);
  });
}

exact4_status exact4_solid_read(const char* path, uint32_t flags, exact4_solid** solid) {
  return guarded([&] {
    MeshFile file = read_mesh_file(file_name(path), {.signed_cells = true});
    const size_t space = file.info.space_dimension;
    const int dimension = file.mesh.corners_per_simplex < space ? 0 : static_cast<int>(space);
    hand_over(Solid(std::move(file.mesh), fill_of(flags), dimension), solid);
  });
}

void exact4_solid_destroy(exact4_solid* solid) { delete solid; }

exact4_status exact4_boolean(int32_t operation, const exact4_solid* const* operands, size_t count,
                             uint32_t threads, exact4_solid** result) {
  return guarded([&] {
    constexpr std::array operations{Operation::intersect, Operation::unite, Operation::subtract,
                                    Operation::exclusive_or};
    if (operation < 0 || operation >= std::ssize(operations)) {
      throw ArgumentError("there is no operation " + std::to_string(operation));
    }
    std::vector<Solid> solids;
    for (const exact4_solid* operand : array(operands, count, 1, "operands"))
      solids.push_back(single(operand, "an operand").solid);
    hand_over(Solid(boolean(operations[operation], std::move(solids), {.threads = threads}).mesh),
              result);
  });
}

exact4_status exact4_solid_volume(const exact4_solid* solid, uint32_t threads, double* volume,
                                  char** exact) {
  return guarded([&] {
    const Solid& given = single(solid, "solid").solid;
    hand_over(exact4::volume(given, {default_max_crossings(given.dimension()), threads}), volume,
              exact);
  });
}

exact4_status exact4_solid_locate(const exact4_solid* solid, const double* points, size_t count,
                                  uint32_t threads, int8_t* sides) {
  return guarded([&] {
    const Solid& given = single(solid, "solid").solid;
    const std::span output = array(sides, count, 1, "sides");
    Shapes shapes;
    for (const Point& point : points_in_space(points, count, given.dimension(), "points"))
      shapes.push_back(point);
    std::ranges::transform(Locator(given, {.threads = threads}).locate(shapes), output.begin(),
                           [](Location location) { return static_cast<int8_t>(location); });
  });
}

exact4_status exact4_solid_mesh(const exact4_solid* solid, uint32_t threads, exact4_mesh** mesh) {
  return guarded([&] {
    const Solid& given = single(solid, "solid").solid;
    exact4_mesh*& target = single(mesh, "mesh");
    target = rounded_mesh(given.tetrahedra(), given.dimension(), threads);
  });
}

exact4_status exact4_solid_write(const exact4_solid* solid, const char* path) {
  return guarded([&] {
    const Solid& given = single(solid, "solid").solid;
    write_mesh(file_name(path), given.tetrahedra(),
               {.dimension = static_cast<size_t>(given.dimension())});
  });
}

exact4_status exact4_arrangement_create(const exact4_mesh* mesh, uint32_t threads,
                                        exact4_arrangement** arrangement) {
  return guarded([&] {
    Shapes simplices = exact4::to_shapes(mesh_from(mesh));
    exact4_arrangement*& target = single(arrangement, "arrangement");
    target = new exact4_arrangement{
        Arrangement(std::move(simplices), {.threads = threads, .dimension = mesh->dimension})};
  });
}

void exact4_arrangement_destroy(exact4_arrangement* arrangement) { delete arrangement; }

exact4_status exact4_arrangement_f_vector(const exact4_arrangement* arrangement,
                                          uint64_t counts[5]) {
  return guarded([&] {
    std::ranges::copy(single(arrangement, "arrangement").arrangement.f_vector(),
                      array(counts, 5, 1, "counts").begin());
  });
}

exact4_status exact4_arrangement_volume(const exact4_arrangement* arrangement, uint32_t cell,
                                        double* volume, char** exact) {
  return guarded([&] {
    hand_over(single(arrangement, "arrangement").arrangement.volume({cell}), volume, exact);
  });
}

exact4_status exact4_arrangement_cell(const exact4_arrangement* arrangement, uint32_t cell,
                                      exact4_solid** solid) {
  return guarded([&] {
    hand_over(Solid(cell_boundary(single(arrangement, "arrangement").arrangement, {cell}).mesh),
              solid);
  });
}

exact4_status exact4_arrangement_cut(const exact4_arrangement* arrangement, uint32_t threads,
                                     exact4_mesh** mesh) {
  return guarded([&] {
    const Arrangement& given = single(arrangement, "arrangement").arrangement;
    exact4_mesh*& target = single(mesh, "mesh");
    target = rounded_mesh(cut_pieces(given).mesh, given.dimension(), threads);
  });
}

exact4_status exact4_arrangement_save(const exact4_arrangement* arrangement, const char* path) {
  return guarded(
      [&] { write_certificate(file_name(path), single(arrangement, "arrangement").arrangement); });
}

exact4_status exact4_verify(const exact4_mesh* mesh, const char* path, uint32_t threads,
                            char** fault) {
  return guarded([&] {
    char*& target = single(fault, "fault");
    const auto found =
        verify_certificate(exact4::to_shapes(mesh_from(mesh)), file_name(path), threads);
    target = found ? handed_over(*found) : nullptr;
  });
}
