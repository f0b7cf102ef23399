#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <limits>

#include <exact4/io/detail/mesh/writers.hpp>
#include <exact4/io/detail/number.hpp>
#include <exact4/io/detail/scalar.hpp>

// OBJ, OFF, PLY and STL: the formats of points, edges and faces in R^3.
namespace exact4::detail {
namespace {

bool lists_each_vertex(const MeshOutput& out) {
  if (out.corners() != 1 || out.size() != out.vertices().size()) return false;
  for (std::size_t id = 0; id < out.size(); ++id) {
    if (out[id][0] != id) return false;
  }
  return true;
}

bool has_only_floats(const Point& point) {
  return std::ranges::all_of(point.to_doubles(), [](double x) {
    return std::abs(x) <= std::numeric_limits<float>::max() && static_cast<float>(x) == x;
  });
}

/// For shading only: the order of the corners says which side is out. 0 where doubles cannot tell.
std::array<double, 3> unit_normal(const MeshOutput& out, std::size_t id) {
  const auto side = [&](std::size_t corner, std::size_t axis) {
    return out.vertices()[out[id][corner]].to_doubles()[axis % 3] -
           out.vertices()[out[id][0]].to_doubles()[axis % 3];
  };
  std::array<double, 3> normal{};
  for (std::size_t k = 0; k < 3; ++k) {
    normal[k] = side(1, k + 1) * side(2, k + 2) - side(1, k + 2) * side(2, k + 1);
  }
  const double length = std::hypot(normal[0], normal[1], normal[2]);
  for (double& part : normal) part = std::isnormal(length) ? part / length : 0;
  return normal;
}

void write_binary_stl(const MeshOutput& out) {
  std::string header = "exact4";
  header.resize(80, ' ');
  append_little_endian(header, out.size(), 4);
  out.write(header);
  out.write_each([&](std::size_t id, std::string& bytes) {
    const auto append_vector = [&](const auto& vector) {
      for (std::size_t axis = 0; axis < 3; ++axis) {
        append_little_endian(bytes, std::bit_cast<std::uint32_t>(static_cast<float>(vector[axis])),
                             4);
      }
    };
    append_vector(unit_normal(out, id));
    for (const std::uint32_t corner : out[id]) append_vector(out.vertices()[corner].to_doubles());
    append_little_endian(bytes, 0, 2);
  });
}

}  // namespace

void write_obj(const MeshOutput& out) {
  out.mark_plane("# ");
  out.write_vertices(3, "v ");
  out.write_elements(1, out.corners() == 1 ? "p" : out.corners() == 2 ? "l" : "f");
}

void write_off(const MeshOutput& out) {
  out.write("OFF\n");
  out.mark_plane("# ");
  out.write(out.vertices().size(), " ", out.size(), " 0\n");
  out.write_vertices(3);
  out.write_elements(0, "#");
}

void write_ply(const MeshOutput& out) {
  out.write("ply\nformat ascii 1.0\n");
  out.mark_plane("comment ");
  out.write("element vertex ", out.vertices().size(),
            "\nproperty double x\nproperty double y\nproperty double z\n");
  const bool is_cloud = lists_each_vertex(out);
  if (out.corners() == 2) {
    out.write("element edge ", out.size(), "\nproperty int vertex1\nproperty int vertex2\n");
  } else if (!is_cloud) {
    bool has_long_face = false;
    for (std::size_t id = 0; id < out.size(); ++id) has_long_face |= out[id].size() > 255;
    out.write("element face ", out.size(), "\nproperty list ", has_long_face ? "int" : "uchar",
              " int vertex_indices\n");
  }
  out.write("end_header\n");
  out.write_vertices(3);
  if (!is_cloud) out.write_elements(0, out.corners() == 2 ? "" : "#");
}

// Binary STL has single precision, and text any.
void write_stl(const MeshOutput& out) {
  if (std::ranges::all_of(out.vertices(), has_only_floats)) return write_binary_stl(out);
  out.write("solid exact4\n");
  out.write_each([&](std::size_t id, std::string& text) {
    text += "facet normal";
    for (const double part : unit_normal(out, id)) append_double(text += ' ', part);
    text += "\nouter loop\n";
    for (const std::uint32_t corner : out[id]) {
      append_point(text += "vertex ", view(out.vertices()[corner]), ' ', out.options(), 3);
      text += '\n';
    }
    text += "endloop\nendfacet\n";
  });
  out.write("endsolid exact4\n");
}

}  // namespace exact4::detail
