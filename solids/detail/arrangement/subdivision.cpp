#include <exact4/solids/detail/arrangement/subdivision.hpp>

#include <algorithm>
#include <bit>

#include <exact4/kernel/detail/flat_lists.hpp>
#include <exact4/solids/detail/arrangement/growth.hpp>

namespace exact4::detail::arrangement {
namespace {

struct UncutHost {
  std::array<PieceNode, 16> nodes;
  std::array<FacetLink, 28> links{};
  std::uint32_t link_count = 0;

  constexpr void add(unsigned mask, int dimension, std::array<PlaneId, 2> planes) {
    PieceNode& node = nodes[mask];
    node.dimension = static_cast<std::int8_t>(dimension);
    node.label = mask;
    node.planes = planes;
    node.first = dimension == 0 ? std::countr_zero(mask) : link_count;
    for (unsigned part = 1; part < mask && dimension > 0; ++part) {
      if ((part & ~mask) != 0 || nodes[part].dimension != dimension - 1) continue;
      links[link_count++] = part << 1 | 1;
      ++node.facet_count;
    }
  }
};

constexpr UncutHost uncut_simplex(int vertex_count) {
  UncutHost host;
  for (unsigned mask = 1; mask < 1U << vertex_count; ++mask) {
    const unsigned absent = ~mask;
    host.add(mask, std::popcount(mask) - 1,
             {static_cast<PlaneId>(std::countr_zero(absent)),
              static_cast<PlaneId>(std::countr_zero(absent & (absent - 1)))});
  }
  return host;
}

constexpr UncutHost uncut_quadrilateral() {
  UncutHost host;
  for (unsigned index = 0; index < 4; ++index) host.add(1U << index, 0, {});
  for (unsigned index = 0; index < 4; ++index) {
    host.add(1U << index | 1U << (index + 1) % 4, 1, {3, 4 + index});
  }
  host.add(15, 2, {3, 0});
  return host;
}

constexpr std::array<UncutHost, 5> uncut_hosts = {
    uncut_quadrilateral(), uncut_simplex(1), uncut_simplex(2), uncut_simplex(3), uncut_simplex(4)};

}  // namespace

void Subdivision::reset() {
  const InputHull& hull = geometry_->host();
  const UncutHost& host = uncut_hosts[hull.is_quadrilateral() ? 0 : hull.vertex_count()];
  nodes_.assign(host.nodes.begin(), host.nodes.end());
  links_.assign(host.links.begin(), host.links.end());
  pass_ = 0;
}

std::size_t Subdivision::bytes() const {
  return nodes_.capacity() * sizeof(PieceNode) + links_.capacity() * sizeof(FacetLink);
}

PlaneId Subdivision::border(PieceId facet) const {
  const PieceNode& node = nodes_[facet];
  if (node.dimension == 0)
    return node.first < 2 ? 1 - node.first : geometry_->last_plane(node.first);
  // All of a triangle lies in plane 3.
  return node.planes[node.dimension == 1 && node.planes[0] == 3 ? 1 : 0];
}

void Subdivision::append_parts(FacetLink link) {
  const PieceId parts = nodes_[link >> 1].parts;
  if (parts == 0) return links_.push_back(link);
  append_parts(parts << 1 | (link & 1));
  append_parts((parts + 2) << 1 | (link & 1));
}

[[gnu::flatten]] void Subdivision::refresh(PieceId piece) {
  PieceNode& node = nodes_[piece];
  const auto is_stale = [&](FacetLink link) { return nodes_[link >> 1].parts != 0; };
  if (node.dimension < 2 || std::ranges::none_of(facets(piece), is_stale)) return;
  const std::uint32_t first = checked_size(links_.size());
  for (std::uint32_t at = 0; at < node.facet_count; ++at) append_parts(links_[node.first + at]);
  node.first = first;
  node.facet_count = checked_size(links_.size()) - first;
}

Reach Subdivision::split(PieceId piece, PlaneId plane) {
  if (nodes_[piece].last_pass == pass_) return nodes_[piece].reach;
  unsigned reach = within_plane;
  if (nodes_[piece].dimension == 0) {
    const Sign sign = geometry_->side(nodes_[piece].first, plane);
    reach = sign == Sign::zero ? within_plane : sign == Sign::negative ? below : above;
  } else {
    refresh(piece);
    const std::uint32_t first = nodes_[piece].first;
    const std::uint32_t last = first + nodes_[piece].facet_count;
    for (std::uint32_t at = first; at < last; ++at) {
      const PieceNode& facet = nodes_[links_[at] >> 1];
      reach |= facet.last_pass == pass_ ? facet.reach : split(links_[at] >> 1, plane);
    }
  }
  PieceNode& node = nodes_[piece];
  node.last_pass = pass_;
  node.reach = static_cast<Reach>(reach);
  node.zeros = static_cast<std::uint8_t>(node.zeros << 1 | (reach == within_plane ? 1 : 0));
  if (reach == within_plane && node.dimension > nodes_[largest_within_].dimension) {
    largest_within_ = piece;
  }
  if (reach == across) divide(piece, plane);
  return static_cast<Reach>(reach);
}

/// The piece's facets have been split already. It is flattened, since in a large unit GCC would
/// leave each push_back a call.
[[gnu::flatten]] void Subdivision::divide(PieceId piece, PlaneId plane) {
  grow_ahead(nodes_, 3);
  grow_ahead(links_, 1024);
  const PieceNode whole = nodes_[piece];
  const PieceId parts = checked_size(2 * nodes_.size() + 6) / 2 - 3;
  nodes_[piece].parts = parts;
  nodes_[piece].cut = plane;
  for (int part = 0; part < 3; ++part) nodes_.push_back(whole);
  link_half(piece, below);
  link_half(piece, above);

  PieceNode& section = nodes_[parts + 1];
  --section.dimension;
  section.reach = within_plane;
  section.zeros |= 1;
  if (whole.dimension == 1) {
    section.first = geometry_->add_point({whole.planes[0], whole.planes[1], plane});
    section.facet_count = 0;
  } else {
    section.planes[3 - whole.dimension] = plane;
    link_section(piece);
  }
}

void Subdivision::link_half(PieceId piece, Reach side) {
  const PieceNode& whole = nodes_[piece];
  const PieceId offset = side == below ? 0 : 2;
  PieceNode& half = nodes_[whole.parts + offset];
  half.reach = side;
  half.first = checked_size(links_.size());
  for (std::uint32_t at = 0; at < whole.facet_count; ++at) {
    const FacetLink link = links_[whole.first + at];
    const PieceNode& facet = nodes_[link >> 1];
    if (facet.reach == side) links_.push_back(link);
    if (facet.reach == across) links_.push_back((facet.parts + offset) << 1 | (link & 1));
  }
  links_.push_back((whole.parts + 1) << 1 | (side == above ? 1 : 0));
  half.facet_count = checked_size(links_.size()) - half.first;
}

/// Each facet of the section bounds just one other facet of the upper half.
void Subdivision::link_section(PieceId piece) {
  const PieceNode& upper = nodes_[nodes_[piece].parts + 2];
  PieceNode& section = nodes_[nodes_[piece].parts + 1];
  section.first = checked_size(links_.size());
  for (std::uint32_t at = 0; at + 1 < upper.facet_count; ++at) {
    const PieceNode& facet = nodes_[links_[upper.first + at] >> 1];
    for (std::uint32_t inner = 0; inner < facet.facet_count; ++inner) {
      const FacetLink link = links_[facet.first + inner];
      if (nodes_[link >> 1].reach == within_plane) links_.push_back(link);
    }
  }
  section.facet_count = checked_size(links_.size()) - section.first;
}

PieceId Subdivision::clip(PieceId piece, PlaneId plane, bool is_equation) {
  largest_within_ = 0;
  const Reach reach = split(piece, plane);
  if (reach == across) return nodes_[piece].parts + (is_equation ? 1 : 2);
  if (reach == within_plane || (reach == above && !is_equation)) return piece;
  return largest_within_;
}

Constraints::Constraints(HostGeometry& geometry, const InputHull& hull)
    : first(static_cast<PlaneId>(geometry.size().planes)),
      equation_count(hull.equation_count()),
      facet_count(hull.facet_count()) {
  for (int index = 0; index < equation_count; ++index) geometry.add_plane(hull.equation(index));
  for (int index = 0; index < facet_count; ++index) geometry.add_plane(hull.facet(index));
}

PieceId Constraints::clip(Subdivision& subdivision, PieceId piece) const {
  for (int index = 0; index < equation_count + facet_count && piece != 0; ++index) {
    subdivision.start_pass();
    piece = subdivision.clip(piece, first + index, index < equation_count);
  }
  return piece;
}

}  // namespace exact4::detail::arrangement
