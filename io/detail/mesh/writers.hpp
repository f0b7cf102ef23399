#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <exact4/io/output_file.hpp>
#include <exact4/io/write.hpp>

// The writers of mesh formats. write.cpp has made sure that the format holds these elements, in
// this dimension, with these numbers; it holds a DefaultFloatMode, and commits the output.
namespace exact4::detail {

/// A mesh of the plane gets this comment where it is written with z = 0, and so reads back in R^2.
inline constexpr std::string_view plane_comment = "exact4: a mesh of the plane";

/// The simplices of a mesh or the faces of a polytope, on their way to a file. It borrows them.
class MeshOutput {
 public:
  using Ids = std::span<const std::uint32_t>;

  MeshOutput(const Mesh& mesh, const WriteOptions& options, OutputFile& output)
      : vertices_(mesh.vertices), mesh_(&mesh), options_(options), output_(output) {}
  MeshOutput(const Polytope& polytope, const WriteOptions& options, OutputFile& output)
      : vertices_(polytope.vertices), polytope_(&polytope), options_(options), output_(output) {}

  std::span<const Point> vertices() const { return vertices_; }
  /// Null for a polytope.
  const Mesh* mesh() const { return mesh_; }
  /// Of the elements.
  std::size_t size() const { return mesh_ != nullptr ? mesh_->size() : polytope_->faces.size(); }
  /// Of each simplex; 3 if there are none, and for polygons.
  std::size_t corners() const {
    return mesh_ != nullptr && size() > 0 ? mesh_->corners_per_simplex : 3;
  }
  Ids operator[](std::size_t id) const;
  const WriteOptions& options() const { return options_; }
  OutputFile& file() const { return output_; }

  /// Numbers and pieces of text, with nothing between.
  template <class... Parts>
  void write(const Parts&... parts) const {
    (write_part(parts), ...);
  }
  /// In R^2, the plane_comment between these two.
  void mark_plane(std::string_view before, std::string_view after = "\n") const;

  /// A line for each vertex, with so many coordinates between `before` and `after`. Here and below,
  /// a `before` that starts with @ has the row's number from 1 in that place.
  void write_vertices(std::size_t axes, std::string_view before = "",
                      std::string_view after = "") const;
  /// A line for each element, with its vertices counted from `base`. A # at the end of `before`
  /// stands for the number of its corners.
  void write_elements(std::size_t base, std::string_view before, std::string_view after = "") const;
  /// What append(id, text) adds, for each element.
  void write_each(const std::function<void(std::size_t, std::string&)>& append) const;

 private:
  void write_part(std::string_view text) const { output_.write(text); }
  void write_part(std::size_t number) const { output_.write(std::to_string(number)); }

  std::span<const Point> vertices_;
  const Mesh* mesh_ = nullptr;
  const Polytope* polytope_ = nullptr;
  const WriteOptions& options_;
  OutputFile& output_;
};

// These take polygons too.
void write_obj(const MeshOutput& out);
void write_off(const MeshOutput& out);
void write_ply(const MeshOutput& out);

void write_stl(const MeshOutput& out);
void write_vtk(const MeshOutput& out);
void write_vtu(const MeshOutput& out);
void write_gmsh(const MeshOutput& out);
void write_medit(const MeshOutput& out);
void write_mfem(const MeshOutput& out);
void write_4off(const MeshOutput& out);
void write_4do(const MeshOutput& out);

void write_4off(const Polytope& polytope, const WriteOptions& options, OutputFile& output);

}  // namespace exact4::detail
