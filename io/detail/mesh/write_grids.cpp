#include <array>

#include <exact4/io/detail/mesh/writers.hpp>

// VTK, VTU, Gmsh, Medit and MFEM: the formats of solvers. Where they want a label for a vertex or
// an element, it is 1, as some solvers refuse 0.
namespace exact4::detail {
namespace {

void write_vtk_types(const MeshOutput& out) {
  constexpr std::array<std::string_view, 4> codes{"1\n", "3\n", "5\n", "10\n"};
  out.write_each([&](std::size_t, std::string& text) { text += codes[out.corners() - 1]; });
}

}  // namespace

void write_vtk(const MeshOutput& out) {
  out.write("# vtk DataFile Version 3.0\n", out.options().dimension == 2 ? plane_comment : "exact4",
            "\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS ", out.vertices().size(), " double\n");
  out.write_vertices(3);
  out.write("CELLS ", out.size(), " ", out.size() * (out.corners() + 1), "\n");
  out.write_elements(0, "#");
  out.write("CELL_TYPES ", out.size(), "\n");
  write_vtk_types(out);
}

void write_vtu(const MeshOutput& out) {
  const auto open_array = [&](std::string_view type, std::string_view attribute) {
    out.write("<DataArray type=\"", type, "\" ", attribute, " format=\"ascii\">\n");
  };
  out.write("<?xml version=\"1.0\"?>\n");
  out.mark_plane("<!-- ", " -->\n");
  out.write(R"(<VTKFile type="UnstructuredGrid" version="0.1" byte_order="LittleEndian">)",
            "\n<UnstructuredGrid>\n<Piece NumberOfPoints=\"", out.vertices().size(),
            "\" NumberOfCells=\"", out.size(), "\">\n<Points>\n");
  open_array("Float64", R"(NumberOfComponents="3")");
  out.write_vertices(3);
  out.write("</DataArray>\n</Points>\n<Cells>\n");
  open_array("Int64", R"(Name="connectivity")");
  out.write_elements(0, "");
  out.write("</DataArray>\n");
  open_array("Int64", R"(Name="offsets")");
  out.write_each([&](std::size_t id, std::string& text) {
    text.append(std::to_string((id + 1) * out.corners())) += '\n';
  });
  out.write("</DataArray>\n");
  open_array("UInt8", R"(Name="types")");
  write_vtk_types(out);
  out.write("</DataArray>\n</Cells>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
}

// Version 2.2 is the one that most solvers read.
void write_gmsh(const MeshOutput& out) {
  constexpr std::array<std::string_view, 4> starts{"@ 15 2 1 1", "@ 1 2 1 1", "@ 2 2 1 1",
                                                   "@ 4 2 1 1"};
  out.write("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n");
  out.mark_plane("$Comments\n", "\n$EndComments\n");
  out.write("$Nodes\n", out.vertices().size(), "\n");
  out.write_vertices(3, "@ ");
  out.write("$EndNodes\n$Elements\n", out.size(), "\n");
  out.write_elements(1, starts[out.corners() - 1]);
  out.write("$EndElements\n");
}

void write_medit(const MeshOutput& out) {
  constexpr std::array<std::string_view, 4> sections{"Edges", "Triangles", "Tetrahedra",
                                                     "Pentatopes"};
  const std::size_t dimension = out.options().dimension;
  out.write("MeshVersionFormatted 2\nDimension ", dimension, "\nVertices\n", out.vertices().size(),
            "\n");
  out.write_vertices(dimension, "", " 1");
  out.write(sections[out.corners() - 2], "\n", out.size(), "\n");
  out.write_elements(1, "", " 1");
  out.write("End\n");
}

// MFEM derives a boundary that is left empty. The pentatope's code is that of its 4D branch.
void write_mfem(const MeshOutput& out) {
  constexpr std::array<std::string_view, 4> starts{"1 1", "1 2", "1 4", "1 8"};
  const std::size_t dimension = out.options().dimension;
  out.write("MFEM mesh v1.0\n\ndimension\n", out.corners() - 1, "\n\nelements\n", out.size(), "\n");
  out.write_elements(0, starts[out.corners() - 2]);
  out.write("\nboundary\n0\n\nvertices\n", out.vertices().size(), "\n", dimension, "\n");
  out.write_vertices(dimension);
}

}  // namespace exact4::detail
