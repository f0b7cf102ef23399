#include <algorithm>
#include <utility>

#include <exact4/io/detail/mesh/readers.hpp>
#include <exact4/io/detail/mesh/writers.hpp>
#include <exact4/io/detail/number.hpp>
#include <exact4/kernel/detail/duplicates.hpp>
#include <exact4/kernel/detail/lists.hpp>
#include <exact4/meshes/detail/faces.hpp>
#include <exact4/meshes/topology.hpp>

// 4OFF and 4DO. They take fractions, with a notice, so that results in R^4 can be fed back.
namespace exact4::detail {
namespace {

void warn_of_fractions(const MeshOutput& out) {
  const WriteOptions& options = out.options();
  if (!options.on_warning) return;
  const auto has_fraction = [&](const Point& vertex) {
    if (vertex.is_double() && options.decimals != Decimals::exact) return false;
    std::string text;
    append_point(text, view(vertex), ' ', options);
    return text.find('/') != std::string::npos;
  };
  if (std::ranges::any_of(out.vertices(), has_fraction)) {
    options.on_warning(
        "some coordinates are written as p/q, which other programs do not read in "
        "this format; --round writes doubles");
  } else if (!std::ranges::all_of(out.vertices(), &Point::is_double)) {
    options.on_warning(
        "some coordinates are integers that no double holds, which other programs round "
        "unchecked; --round writes doubles");
  }
}

void write_with_cells(const MeshOutput& out) {
  const Mesh& mesh = *out.mesh();
  const Faces facets = Faces::facets(mesh);
  const std::vector<std::uint32_t> first_equal = first_equal_points(mesh.vertices);
  // Only the corners of these are used: a face's are vertices, and a cell's are faces.
  Mesh faces{{}, 3, {}};
  Mesh cells{{}, 4, std::vector<std::uint32_t>(facets.use_count())};
  for (std::uint32_t use = 0; use < facets.use_count(); ++use) {
    if (facets.first_use(use) != use) {
      cells.corners[use] = cells.corners[facets.first_use(use)];
      continue;
    }
    cells.corners[use] = static_cast<std::uint32_t>(faces.size());
    for (std::size_t k = 0; k < 4; ++k) {
      if (k != 3 - use % 4) faces.corners.push_back(first_equal[mesh.corners[use / 4 * 4 + k]]);
    }
  }
  out.write(mesh.vertices.size(), " ", faces.size(), " ", skeleton(mesh, 1).size(), " ",
            mesh.size(), "\n\n# Vertices\n");
  out.write_vertices(4);
  out.write("\n# Faces\n");
  MeshOutput(faces, {.threads = out.options().threads}, out.file()).write_elements(0, "#");
  out.write("\n# Cells\n", ordered_cells_comment);
  MeshOutput(cells, out.options(), out.file()).write_elements(0, "#");
}

std::size_t count_edges(const Polytope& polytope) {
  std::vector<std::pair<std::uint32_t, std::uint32_t>> edges;
  for (const std::vector<std::uint32_t>& face : polytope.faces) {
    for (std::size_t k = 0; face.size() > 1 && k < face.size(); ++k) {
      edges.emplace_back(std::minmax(face[k], face[(k + 1) % face.size()]));
    }
  }
  sort_unique(edges);
  return edges.size();
}

}  // namespace

void write_4off(const MeshOutput& out) {
  out.write("4OFF\n");
  if (out.mesh()->corners_per_simplex == 4) {
    write_with_cells(out);
  } else {
    out.write(out.vertices().size(), " ", out.size(), " 0\n");
    out.write_vertices(4);
    out.write_elements(0, "#");
  }
  warn_of_fractions(out);
}

void write_4off(const Polytope& polytope, const WriteOptions& options, OutputFile& output) {
  const MeshOutput out(polytope, options, output);
  out.write("4OFF\n", polytope.vertices.size(), " ", polytope.faces.size(), " ",
            count_edges(polytope));
  if (!polytope.cells.empty()) out.write(" ", polytope.cells.size());
  out.write("\n\n# Vertices\n");
  out.write_vertices(4);
  out.write("\n# Faces\n");
  out.write_elements(0, "#");
  if (!polytope.cells.empty()) out.write("\n# Cells\n");
  const Polytope cells{{}, polytope.cells, {}};
  MeshOutput(cells, options, output).write_elements(0, "#");
  warn_of_fractions(out);
}

void write_4do(const MeshOutput& out) {
  out.write("4DO 1\n");
  out.write_vertices(4, "v ");
  out.write_elements(0, "t");
  warn_of_fractions(out);
}

}  // namespace exact4::detail
