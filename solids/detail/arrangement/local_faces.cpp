#include <exact4/solids/detail/arrangement/local_faces.hpp>

#include <algorithm>
#include <functional>

#include <exact4/kernel/detail/polling.hpp>

namespace exact4::detail::arrangement {
namespace {

unsigned find_apex(HostGeometry& geometry, PlaneId plane, bool is_above) {
  if (plane < 4) return plane;
  unsigned apex = 0;
  const Sign wanted = is_above ? Sign::positive : Sign::negative;
  while (apex < 3 && geometry.side(apex, plane) != wanted) ++apex;
  return apex;
}

}  // namespace

void Joiner::join(Cutter& cutter) {
  find_faces(cutter.subdivision());
  faces_.labels.clear();
  for (std::uint32_t face = 0; face < faces_.size(); ++face) {
    poll_now_and_then(face);
    cutter.append_label(cutter.subdivision()[piece_of_[face]].label, faces_.labels.values);
    faces_.labels.end_list();
    std::ranges::sort(faces_.labels[face]);
  }
  find_boundaries(cutter);
}

void Joiner::find_faces(const Subdivision& subdivision) {
  sets_.reset(subdivision.size());
  for (PieceId piece = 0; piece < subdivision.size(); ++piece) {
    poll_now_and_then(piece);
    if (!subdivision[piece].is_piece()) continue;
    for (const FacetLink link : subdivision.facets(piece)) {
      if (subdivision[link >> 1].label == subdivision[piece].label) sets_.unite(piece, link >> 1);
    }
  }
  largest_.assign(subdivision.size(), 0);
  face_of_.resize(subdivision.size());
  for (PieceId piece = 0; piece < subdivision.size(); ++piece) {
    poll_now_and_then(piece);
    if (!subdivision[piece].is_piece()) continue;
    PieceId& largest = largest_[sets_.find(piece)];
    if (subdivision[piece].dimension > subdivision[largest].dimension) largest = piece;
  }

  std::array<std::uint32_t, 5> next{};
  for (const PieceId piece : largest_) {
    if (piece != 0) ++next[subdivision[piece].dimension + 1];
  }
  std::partial_sum(next.begin(), next.end(), next.begin());
  faces_.starts = next;
  piece_of_.resize(checked_size(std::size_t{4} * faces_.size()) / 4);
  dimensions_.resize(faces_.size());
  for (PieceId piece = 0; piece < subdivision.size(); ++piece) {
    poll_now_and_then(piece);
    if (largest_[piece] == 0) {
      face_of_[piece] = face_of_[sets_.find(piece)];
      continue;
    }
    const std::int8_t dimension = subdivision[largest_[piece]].dimension;
    const std::uint32_t face = face_of_[piece] = next[dimension]++;
    piece_of_[face] = largest_[piece];
    dimensions_[face] = dimension;
  }
}

/// The arrangement looks the same from all points of a face, so one piece of each tells all.
void Joiner::find_boundaries(Cutter& cutter) {
  const Subdivision& subdivision = cutter.subdivision();
  incidences_.clear();
  for (PieceId piece = 0; piece < subdivision.size(); ++piece) {
    poll_now_and_then(piece);
    if (!subdivision[piece].is_piece()) continue;
    for (const FacetLink link : subdivision.facets(piece)) {
      const std::uint32_t lower = face_of_[link >> 1];
      if (piece_of_[lower] != link >> 1) continue;
      const unsigned apex =
          subdivision[piece].dimension == cutter.geometry().host().space() - 1
              ? find_apex(cutter.geometry(), subdivision.border(link >> 1), (link & 1) != 0)
              : 0;
      incidences_.emplace_back(face_of_[piece], lower << 2 | apex);
    }
  }
  above_.gather(faces_.size(), [&](const auto& add) {
    for (const auto& [upper, lower] : incidences_) add(lower >> 2, upper);
  });

  // A piece of lower dimension than its face makes an incidence that skips a dimension. That counts
  // only for a puncture, where no face lies between the two.
  const auto skips = [&](const auto& incidence) {
    return dimensions_[incidence.first] > dimensions_[incidence.second >> 2] + 1;
  };
  std::erase_if(incidences_, [&](const auto& incidence) {
    return skips(incidence) && has_face_between(incidence.second >> 2, incidence.first);
  });
  const auto punctures = std::partition(incidences_.begin(), incidences_.end(), std::not_fn(skips));
  std::sort(punctures, incidences_.end());
  incidences_.erase(std::unique(punctures, incidences_.end()), incidences_.end());
  faces_.boundaries.gather(faces_.size(), [&](const auto& add) {
    for (const auto& [upper, lower] : incidences_) add(upper, lower);
  });
}

bool Joiner::has_face_between(std::uint32_t lower, std::uint32_t upper) const {
  return std::ranges::any_of(above_[lower], [&](std::uint32_t middle) {
    return dimensions_[middle] < dimensions_[upper] &&
           (std::ranges::count(above_[middle], upper) > 0 || has_face_between(middle, upper));
  });
}

}  // namespace exact4::detail::arrangement
