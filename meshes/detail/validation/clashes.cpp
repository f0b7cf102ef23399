#include <exact4/meshes/detail/validation/clashes.hpp>

#include <algorithm>
#include <numeric>
#include <tuple>

#include <exact4/kernel/detail/disjoint_sets.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/predicates/detail/dependences.hpp>
#include <exact4/predicates/detail/pair_tests.hpp>

namespace exact4::detail::validation {
namespace {

/// A simplex's coordinates in a row, as the pair tests take them.
class Gathered {
 public:
  Gathered(const Complex& complex, std::uint32_t id) : size_(static_cast<int>(complex.width)) {
    const auto corner = [&](std::size_t k) -> const Point& {
      return complex.vertices[complex.simplices[id][k]];
    };
    bool is_double = true;
    for (std::size_t k = 0; k < complex.width; ++k) {
      std::ranges::copy(corner(k).to_doubles(), &nearest_[4 * k]);
      is_double = is_double && corner(k).is_double();
    }
    if (is_double) return;
    exact_.resize(std::size_t{4} * complex.width);
    for (std::size_t at = 0; at < exact_.size(); ++at) exact_[at] = corner(at / 4)[at % 4];
  }

  ShapeView shape() const {
    return {nearest_.data(), exact_.empty() ? nullptr : exact_.data(), size_, ShapeKind::simplex};
  }

 private:
  std::array<double, 20> nearest_;
  std::vector<Rational> exact_;
  int size_;
};

bool clash(const Gathered& first, const Gathered& second) {
  std::uint64_t exact_fallbacks = 0;
  return meet_improperly(first.shape(), second.shape(), exact_fallbacks);
}

/// If each corner has weight in some common point, then all have in the mean of those points.
bool interiors_meet(const Complex& complex, const ShapeView& first, const ShapeView& second) {
  // What meets the inside of a full simplex overlaps it, so there the first one's corners suffice.
  const int corners = complex.width > complex.dimension ? first.size : 2 * first.size;
  for (int corner = 0; corner < corners; ++corner) {
    Dependences dependences(static_cast<int>(complex.dimension));
    const Columns of_first = dependences.add_shape(first, false);
    const Columns of_second = dependences.add_shape(second, true);
    if (!dependences.admits(Columns{1} << corner, corner < first.size ? of_second : of_first)) {
      return false;
    }
  }
  return true;
}

bool share_a_facet(const Complex& complex, std::uint32_t first, std::uint32_t second) {
  std::size_t shared = 0;
  for (std::size_t k = 0; k < complex.width; ++k) {
    shared += std::ranges::count(complex.simplices[second], complex.simplices[first][k]);
  }
  return shared + 1 == complex.width;
}

class ClashSearch {
 public:
  /// Without `rings`, no neighbours become suspects.
  ClashSearch(const Complex& complex, const BoxSearch& boxes, const Rings* rings,
              std::uint64_t max_pairs)
      : complex_(complex),
        boxes_(boxes),
        rings_(rings),
        max_pairs_(max_pairs),
        turn_of_(complex.size(), none) {}

  bool is_complete() const { return pairs_.size() <= max_pairs_; }

  void run(std::span<const std::uint32_t> suspects) {
    for (const std::uint32_t id : suspects) suspect(id);
    // Batches start small, so that little is done beyond the limit where everything clashes.
    for (std::size_t batch = 1; done_ < queue_.size() && is_complete();
         batch = std::min<std::size_t>(2 * batch, 256)) {
      std::vector<std::vector<Clash>> found(std::min(batch, queue_.size() - done_));
      parallel_for(found.size(), 1, [&](std::size_t at, std::size_t /*last*/) {
        found[at] = later_clashes(queue_[done_ + at]);
      });
      done_ += found.size();
      for (const std::vector<Clash>& clashes : found) {
        for (const Clash& each : clashes) {
          pairs_.push_back(each);
          suspect_with_neighbours(std::get<0>(each));
          suspect_with_neighbours(std::get<1>(each));
        }
      }
    }
  }

  void write(Record& record) {
    std::ranges::sort(pairs_);
    for (const auto& [first, second, symptom] : pairs_) {
      record.add(symptom, {record.ids[first], record.ids[second]});
    }
  }

 private:
  using Clash = std::tuple<std::uint32_t, std::uint32_t, Symptom>;

  void suspect(std::uint32_t id) {
    if (turn_of_[id] != none) return;
    turn_of_[id] = static_cast<std::uint32_t>(queue_.size());
    queue_.push_back(id);
  }

  void suspect_with_neighbours(std::uint32_t id) {
    if (rings_ == nullptr) return;
    suspect(id);
    for (Use use = id * complex_.width; use < (id + 1) * complex_.width; ++use) {
      suspect(complex_.simplex(rings_->next(use)));
    }
  }

  /// With the simplices whose turn has not come before.
  std::vector<Clash> later_clashes(std::uint32_t id) const {
    const Gathered own(complex_, id);
    std::vector<Clash> clashes;
    std::size_t tested = 0;
    boxes_.any(complex_.box(id), [&](std::uint32_t other_id) {
      if (turn_of_[other_id] <= turn_of_[id]) return false;
      poll_now_and_then(tested++);
      const Gathered other(complex_, other_id);
      if (!clash(own, other)) return false;
      Symptom symptom = Symptom::folded;
      if (!share_a_facet(complex_, id, other_id)) {
        symptom = interiors_meet(complex_, own.shape(), other.shape()) ? Symptom::overlapping
                                                                       : Symptom::nonconforming;
      }
      clashes.emplace_back(std::min(id, other_id), std::max(id, other_id), symptom);
      return pairs_.size() + clashes.size() > max_pairs_;
    });
    return clashes;
  }

  const Complex& complex_;
  const BoxSearch& boxes_;
  const Rings* rings_;
  std::uint64_t max_pairs_;
  std::vector<std::uint32_t> turn_of_;
  std::vector<std::uint32_t> queue_;
  std::size_t done_ = 0;
  std::vector<Clash> pairs_;
};

/// Searches from the facets of the rim that belong to no patch, and returns a mark for each facet.
/// The search keeps pace, so that both end early where everything clashes.
std::vector<char> search_from_troubled(const Filling& filling, ClashSearch& search) {
  const Complex& rim = filling.rim;
  const BoxSearch boxes(rim);
  const auto is_troubled = [&](std::uint32_t id) {
    const Gathered own(rim, id);
    return filling.rings.next(filling.rim_uses[id]) != filling.rim_uses[id] ||
           boxes.any(rim.box(id), [&](std::uint32_t other) {
             return other != id && clash(own, Gathered(rim, other));
           });
  };
  constexpr std::size_t batch = 1 << 10;
  std::vector<char> marks(rim.size());
  for (std::size_t start = 0; start < rim.size() && search.is_complete(); start += batch) {
    const std::size_t end = std::min<std::size_t>(start + batch, rim.size());
    parallel_for(end - start, 8, [&](std::size_t first, std::size_t last) {
      for (std::size_t id = start + first; id < start + last; ++id)
        marks[id] = is_troubled(id) ? 1 : 0;
    });
    std::vector<std::uint32_t> suspects;
    for (std::size_t id = start; id < end; ++id) {
      if (marks[id] != 0) suspects.push_back(filling.owner(id));
    }
    search.run(suspects);
  }
  return marks;
}

/// The simplices at the patches that others cover.
std::vector<std::uint32_t> at_covered_patches(const Filling& filling,
                                              std::span<const char> is_troubled) {
  const Complex& rim = filling.rim;
  DisjointSets patches(rim.size());
  Rings(rim).for_each([&](std::span<const Use> uses) {
    if (uses.size() != 2) return;
    const std::uint32_t one = rim.simplex(uses[0]), other = rim.simplex(uses[1]);
    if (is_troubled[one] == 0 && is_troubled[other] == 0) patches.unite(one, other);
  });

  const auto is_covered = [&](std::uint32_t id) {
    const Point point = rim.centroid(id);
    return filling.boxes().any(BoxSearch::round(point), [&](std::uint32_t simplex) {
      return simplex != filling.owner(id) && filling.holds(simplex, point);
    });
  };
  std::vector<bool> is_suspect(rim.size());
  std::vector<std::uint32_t> suspects;
  for (std::uint32_t id = 0; id < rim.size(); ++id) {
    poll_now_and_then(id);
    const std::uint32_t first = patches.find(id);
    if (first == id) is_suspect[id] = is_troubled[id] == 0 && is_covered(id);
    if (is_suspect[first]) suspects.push_back(filling.owner(id));
  }
  return suspects;
}

}  // namespace

bool record_clashes(const Complex& boundary, std::uint64_t max_pairs, Record& record) {
  const BoxSearch boxes(boundary);
  ClashSearch search(boundary, boxes, nullptr, max_pairs);
  std::vector<std::uint32_t> all(boundary.size());
  std::iota(all.begin(), all.end(), 0);
  search.run(all);
  search.write(record);
  return search.is_complete();
}

bool record_clashes(const Filling& filling, std::uint64_t max_pairs, Record& record) {
  ClashSearch search(filling.complex, filling.boxes(), &filling.rings, max_pairs);
  search.run(filling.at_folds);
  std::vector<char> is_troubled;
  if (search.is_complete()) is_troubled = search_from_troubled(filling, search);
  if (search.is_complete()) search.run(at_covered_patches(filling, is_troubled));
  search.write(record);
  return search.is_complete();
}

}  // namespace exact4::detail::validation
