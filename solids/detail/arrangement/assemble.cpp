#include <exact4/solids/detail/arrangement/assemble.hpp>

#include <algorithm>

#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/solids/detail/arrangement/state.hpp>

namespace exact4::detail::arrangement {
namespace {

void require(bool holds, int dimension, std::size_t id, const char* fault) {
  if (holds) return;
  throw ArgumentError("face " + std::to_string(id) + " of dimension " + std::to_string(dimension) +
                      " has " + fault);
}

FlatLists read_labels(const ArrangementParts& parts, int dimension, const Scene& scene) {
  FlatLists labels;
  for (const std::vector<InputFace>& label : parts.labels[dimension]) {
    const std::uint32_t id = labels.size();
    poll_now_and_then(id);
    const auto start = std::ssize(labels.values);
    for (const auto& [tetrahedron, corners] : label) {
      require(tetrahedron < scene.size(), dimension, id, "a label with an unknown tetrahedron");
      const InputHull& hull = scene.hull(tetrahedron);
      const unsigned mask = hull.from_corner_mask(corners);
      require(hull.has_face(mask) && hull.to_corner_mask(mask) == corners &&
                  (dimension < scene.space() - 1 || (hull.is_solid() && mask == hull.whole())),
              dimension, id, "a label with an impossible input face");
      labels.values.push_back(scene.face(tetrahedron, mask));
    }
    require(!label.empty(), dimension, id, "an empty label");
    std::sort(labels.values.begin() + start, labels.values.end());
    labels.values.erase(std::unique(labels.values.begin() + start, labels.values.end()),
                        labels.values.end());
    labels.end_list();
  }
  return labels;
}

/// By dimension, the id in the table of each face of the parts.
using NewIds = std::array<std::vector<std::uint32_t>, 4>;

FlatLists read_boundaries(const ArrangementParts& parts, int dimension, const NewIds& new_ids) {
  FlatLists boundaries;
  for (const auto& boundary : parts.boundaries[dimension]) {
    const std::uint32_t id = boundaries.size();
    poll_now_and_then(id);
    for (const Arrangement::Face face : boundary) {
      require(face.dimension >= 0 && face.dimension < dimension &&
                  face.id < new_ids[face.dimension].size(),
              dimension, id, "an impossible face in its boundary");
      boundaries.values.push_back(to_code({face.dimension, new_ids[face.dimension][face.id]}));
    }
    boundaries.end_list();
    std::ranges::sort(boundaries[id]);
  }
  return boundaries;
}

/// Puts the faces of one dimension in the table's order, and returns their ids there.
std::vector<std::uint32_t> store(const FlatLists& labels, const FlatLists& boundaries,
                                 int dimension, ArrangementState& state) {
  const FlatLists& keys = dimension == 0 ? labels : boundaries;
  FlatLists by_owner;
  by_owner.gather(state.scene.size(), [&](const auto& add) {
    for (std::uint32_t id = 0; id < labels.size(); ++id) add(labels[id].front() >> 4, id);
  });
  for (Id owner = 0; owner < by_owner.size(); ++owner) {
    poll_now_and_then(owner);
    keys.sort_by_contents(by_owner[owner]);
  }

  std::vector<std::uint32_t> new_ids(labels.size());
  FaceTable& table = state.table;
  for (const std::uint32_t id : by_owner.values) {
    new_ids[id] = table.labels[dimension].size();
    table.labels[dimension].push_back(labels[id]);
    if (dimension > 0) table.boundaries[dimension].push_back(boundaries[id]);
  }
  table.first_owned[dimension] = std::move(by_owner.starts);
  return new_ids;
}

}  // namespace
}  // namespace exact4::detail::arrangement

namespace exact4::detail {

Arrangement assemble(ArrangementParts parts, const ArrangementOptions& options) {
  using namespace arrangement;
  const int space = options.dimension;
  require_tetrahedra(parts.tetrahedra, space);
  const std::size_t cells = parts.boundaries[space].size();
  bool sizes_agree = cells > 0 && parts.sides.size() == parts.labels[space - 1].size() &&
                     parts.volumes.size() == cells - 1;
  for (int dimension = 0; dimension < space; ++dimension) {
    sizes_agree &= parts.labels[dimension].size() == parts.boundaries[dimension].size();
  }
  if (!sizes_agree) throw ArgumentError("the parts of an arrangement disagree on its f-vector");

  std::shared_ptr<ArrangementState> state;
  with_threads(options.threads, [&] {
    state = std::make_shared<ArrangementState>(std::move(parts.tetrahedra), options);
  });
  FaceTable& table = state->table;
  NewIds new_ids;
  for (const auto& faces : parts.boundaries) require_face_count(faces.size());
  for (int dimension = 0; dimension < space; ++dimension) {
    new_ids[dimension] = store(read_labels(parts, dimension, state->scene),
                               read_boundaries(parts, dimension, new_ids), dimension, *state);
  }
  table.boundaries[space] = read_boundaries(parts, space, new_ids);
  table.cells.resize(2 * parts.sides.size());
  for (std::size_t wall = 0; wall < parts.sides.size(); ++wall) {
    const auto [negative, positive] = parts.sides[wall];
    require(negative.id < cells && positive.id < cells, space - 1, wall,
            "an unknown cell on one side");
    table.cells[2 * new_ids[space - 1][wall]] = negative.id;
    table.cells[2 * new_ids[space - 1][wall] + 1] = positive.id;
  }
  state->volumes.get([&] { return std::move(parts.volumes); });
  return ArrangementAccess::wrap(std::move(state));
}

}  // namespace exact4::detail
