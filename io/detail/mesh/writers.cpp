#include <exact4/io/detail/mesh/writers.hpp>

#include <exact4/io/detail/number.hpp>

namespace exact4::detail {
namespace {

void append_start(std::string& text, std::string_view before, std::size_t row) {
  if (before.starts_with('@')) {
    text += std::to_string(row + 1);
    before.remove_prefix(1);
  }
  text += before;
}

}  // namespace

MeshOutput::Ids MeshOutput::operator[](std::size_t id) const {
  if (mesh_ == nullptr) return polytope_->faces[id];
  return Ids(mesh_->corners).subspan(id * mesh_->corners_per_simplex, mesh_->corners_per_simplex);
}

void MeshOutput::mark_plane(std::string_view before, std::string_view after) const {
  if (options_.dimension == 2) write(before, plane_comment, after);
}

void MeshOutput::write_vertices(std::size_t axes, std::string_view before,
                                std::string_view after) const {
  const auto append_vertex = [&](std::size_t id, std::string& text) {
    append_start(text, before, id);
    append_point(text, view(vertices_[id]), ' ', options_, axes);
    text.append(after) += '\n';
  };
  output_.write_each(vertices_.size(), append_vertex, options_.threads);
}

void MeshOutput::write_elements(std::size_t base, std::string_view before,
                                std::string_view after) const {
  write_each([&](std::size_t id, std::string& text) {
    const Ids ids = (*this)[id];
    append_start(text, before, id);
    if (before.ends_with('#')) {
      text.pop_back();
      text += std::to_string(ids.size());
    }
    for (std::size_t k = 0; k < ids.size(); ++k) {
      if (k > 0 || !before.empty()) text += ' ';
      text += std::to_string(ids[k] + base);
    }
    text.append(after) += '\n';
  });
}

void MeshOutput::write_each(const std::function<void(std::size_t, std::string&)>& append) const {
  output_.write_each(size(), append, options_.threads, options_.progress);
}

}  // namespace exact4::detail
