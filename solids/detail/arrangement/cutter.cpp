#include <exact4/solids/detail/arrangement/cutter.hpp>

#include <exact4/kernel/detail/polling.hpp>

namespace exact4::detail::arrangement {

Cutter::Cutter(const Scene& scene, const FlatLists& cutters, MemoryLimit* limit)
    : scene_(scene),
      cutters_(cutters),
      limit_(limit),
      geometry_(scene.corners()),
      subdivision_(geometry_),
      overlap_(geometry_) {}

Cutter::~Cutter() {
  if (limit_ != nullptr) limit_->give_back(charged_);
}

void Cutter::cut(Id host) {
  geometry_.reset(scene_.hull(host));
  subdivision_.reset();
  labels_.resize(16);
  for (unsigned mask = 0; mask < 16; ++mask) labels_[mask] = {scene_.face(host, mask)};
  if (cutters_[host].empty()) return;
  scene_.load_together(cutters_[host]);
  for (const Id other : cutters_[host]) {
    InterruptAccess::poll();
    insert(other);
    charge();
  }
  for (PieceId piece = 0; piece < subdivision_.size(); ++piece) {
    poll_now_and_then(piece);
    if (subdivision_[piece].is_piece()) subdivision_.refresh(piece);
  }
}

void Cutter::insert(Id other) {
  const InputHull& hull = scene_.hull(other);
  const Constraints constraints(geometry_, hull);
  const HostGeometry::Size with_planes = geometry_.size();
  overlap_.reset();
  const PieceId common = constraints.clip(overlap_, geometry_.host().whole());

  // A facet that the common part does not reach bounds nothing here, and need not cut.
  const unsigned holds_all = overlap_[common].zeros;
  unsigned is_reached = 0;
  overlap_.start_pass();
  overlap_.visit_closure(common, [&](PieceId piece) { is_reached |= overlap_[piece].zeros; });
  find_pieces_that_meet(common);
  geometry_.shrink(with_planes);

  for (int index = 0; index < constraints.equation_count; ++index) {
    clip_pieces(constraints.first + index, true);
  }
  std::array<unsigned, 4> facet_masks{};
  int used = 0;
  for (int index = 0; index < constraints.facet_count; ++index) {
    const unsigned bit = 1U << (constraints.facet_count - 1 - index);
    if ((is_reached & bit) == 0) continue;
    clip_pieces(constraints.facet(index), (holds_all & bit) != 0);
    facet_masks[used++] = hull.facet_mask(index);
  }

  const auto first_new = static_cast<std::uint32_t>(labels_.size());
  const auto add_to_label = [&](PieceId piece) {
    PieceNode& node = subdivision_[piece];
    unsigned mask = hull.whole();
    for (int index = 0; index < used; ++index) {
      if ((node.zeros >> (used - 1 - index) & 1) != 0) mask &= facet_masks[index];
    }
    node.label = extended(node.label, scene_.face(other, mask), first_new);
  };
  subdivision_.start_pass();
  for (const PieceId piece : met_) subdivision_.visit_closure(piece, add_to_label);
}

/// Pushes the common part down the tree of the host's face that holds its interior.
void Cutter::find_pieces_that_meet(PieceId common) {
  met_.clear();
  pending_.assign(1, {overlap_[common].label, common});
  while (!pending_.empty()) {
    const auto [piece, part] = pending_.back();
    pending_.pop_back();
    const PieceNode& node = subdivision_[piece];
    if (node.parts == 0) {
      met_.push_back(piece);
      continue;
    }
    overlap_.start_pass();
    const Reach reach = overlap_.split(part, node.cut);
    if (reach == across) {
      pending_.emplace_back(node.parts, overlap_[part].parts);
      pending_.emplace_back(node.parts + 2, overlap_[part].parts + 2);
    } else {
      pending_.emplace_back(node.parts + (reach == below ? 0 : reach == above ? 2 : 1), part);
    }
  }
}

void Cutter::clip_pieces(PlaneId plane, bool is_equation) {
  subdivision_.start_pass();
  for (PieceId& piece : met_) piece = subdivision_.clip(piece, plane, is_equation);
}

/// The label with one more face. A face is added to all its labels during one insert(), so each set
/// of faces has one node, and only those from `first_new` on can be the one sought.
std::uint32_t Cutter::extended(std::uint32_t label, Slot face, std::uint32_t first_new) {
  for (std::uint32_t child = labels_[label].last_child; child >= first_new;
       child = labels_[child].older_sibling) {
    if (labels_[child].face == face) return child;
  }
  for (std::uint32_t at = label; at != 0; at = labels_[at].parent) {
    if (labels_[at].face == face) return label;
  }
  labels_.push_back({face, label, 0, labels_[label].last_child});
  return labels_[label].last_child = static_cast<std::uint32_t>(labels_.size() - 1);
}

void Cutter::append_label(std::uint32_t label, std::vector<Slot>& faces) const {
  for (; label != 0; label = labels_[label].parent) faces.push_back(labels_[label].face);
}

void Cutter::charge() {
  // Half as much again is for arrays while they grow, and for joining the pieces into faces.
  const std::size_t bytes = (geometry_.bytes() + subdivision_.bytes() + overlap_.bytes() +
                             labels_.capacity() * sizeof(Label)) *
                            3 / 2;
  if (limit_ == nullptr || bytes <= charged_) return;
  const std::size_t growth = bytes - charged_;
  charged_ = bytes;
  limit_->take(growth);
}

}  // namespace exact4::detail::arrangement
