#include <exact4/solids/detail/rounding/faults.hpp>

#include <algorithm>
#include <map>

#include <exact4/kernel/detail/lists.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/predicates/detail/boxes_miss.hpp>
#include <exact4/predicates/detail/pair_tests.hpp>

namespace exact4::detail::rounding {
namespace {

/// A piece with its coordinates at hand.
struct Placed {
  Piece piece;
  std::array<double, 20> coordinates{};

  ShapeView view() const {
    return {coordinates.data(), nullptr, static_cast<int>(piece.corners.size), ShapeKind::simplex};
  }
};

/// Different vertices at one place count too, as a file cannot tell them apart.
bool cross(const Placed& first, const Placed& second) {
  const ShapeView a = first.view();
  const ShapeView b = second.view();
  if (boxes_miss(a, b)) return false;
  for (int i = 0; i < a.size; ++i) {
    for (int j = 0; j < b.size; ++j) {
      if (first.piece.corners[i] != second.piece.corners[j] &&
          std::equal(a[i].nearest, a[i].nearest + 4, b[j].nearest)) {
        return true;
      }
    }
  }
  std::uint64_t ignored = 0;
  return meet_improperly(a, b, ignored);
}

/// Where the piece lies, or would lie after the edit.
Placed placed(const Draft& draft, const Piece& piece, const Edit* edit = nullptr) {
  Placed result{piece};
  for (std::size_t k = 0; k < piece.corners.size; ++k) {
    const std::uint32_t id = piece.corners[k];
    const Vertex& vertex = edit != nullptr && id == edit->id ? edit->vertex : draft.vertex(id);
    std::ranges::copy(vertex.at, result.coordinates.begin() + 4 * k);
  }
  return result;
}

std::uint64_t key_of(Id source, Id other) {
  return std::uint64_t{std::min(source, other)} << 32 | std::max(source, other);
}

}  // namespace

Faults::Faults(const Original& original, const Inspector& inspector, Draft& draft,
               std::uint64_t budget)
    : original_(original),
      inspector_(inspector),
      draft_(draft),
      neighbours_(original),
      budget_(budget) {}

bool Faults::is_exhausted() const {
  InterruptAccess::poll();
  return work_ + neighbours_.work() / 4 > budget_;
}

void Faults::watch(Id first, Id second) {
  neighbours_.add(draft_.piece(first).source, draft_.piece(second).source);
}

void Faults::record(Fault fault) {
  foes_[fault.first].push_back(fault.second);
  if (fault.first != fault.second) foes_[fault.second].push_back(fault.first);
  queue_.push_back(fault);
}

void Faults::examine(Id id) {
  foes_.resize(draft_.piece_count());
  const Placed own = placed(draft_, draft_.piece(id));
  if (original_.is_spoilt(own.view(), own.piece.source)) return record({id, id});
  for (const Id source : neighbours_.of(own.piece.source)) {
    if (inspector_.excuses(own.piece.source, source)) continue;
    for (const Id other : draft_.pieces_of(source)) {
      if (other == id || is_known_spoilt(other) || contains(foes_[id], other)) continue;
      ++work_;
      const Placed theirs = placed(draft_, draft_.piece(other));
      if (cross(own, theirs) && !original_.is_spoilt(theirs.view(), source)) record({id, other});
    }
  }
}

std::optional<Fault> Faults::next() {
  while (!queue_.empty()) {
    const Fault fault = queue_.front();
    queue_.pop_front();
    if (draft_.holds(fault.first) && draft_.holds(fault.second)) return queue_.emplace_back(fault);
  }
  return std::nullopt;
}

int Faults::aggravate(Fault fault) {
  return resistance_[key_of(draft_.piece(fault.first).source, draft_.piece(fault.second).source)]++;
}

// A spoilt piece hides its crossings, so it must not come cheap.
double Faults::weight_of(Id source, Id other) const {
  const auto found = resistance_.find(key_of(source, other));
  return (source == other ? 3.0 : 1.0) * (found == resistance_.end() ? 1 : 1 + found->second);
}

double Faults::weight_removed(const Edit& edit) const {
  double sum = 0;
  for (const Id id : edit.removed) {
    for (const Id foe : foes_[id]) {
      const bool is_counted = foe < id && std::ranges::binary_search(edit.removed, foe);
      if (is_counted || !draft_.holds(foe)) continue;
      sum += weight_of(draft_.piece(id).source, draft_.piece(foe).source);
    }
  }
  return sum;
}

// Nothing as soon as they weigh `limit`.
std::optional<std::vector<Fault>> Faults::faults_added(const Edit& edit, double limit) {
  std::vector<Fault> faults;
  const auto affords = [&](Fault fault, Id source, Id other) {
    faults.push_back(fault);
    limit -= weight_of(source, other);
    return limit > 0;
  };
  std::multimap<Id, std::pair<Id, Placed>> intact;  // By source.
  for (std::size_t k = 0; k < edit.added.size(); ++k) {
    const Id id = draft_.piece_count() + k;
    const Id source = edit.added[k].source;
    const Placed own = placed(draft_, edit.added[k], &edit);
    if (!original_.is_spoilt(own.view(), source)) {
      intact.emplace(source, std::pair(id, own));
    } else if (!affords({id, id}, source, source)) {
      return std::nullopt;
    }
  }
  for (const auto& entry : intact) {
    const Id id = entry.second.first;
    const Placed& own = entry.second.second;
    const auto passes = [&](Id other, const Placed& theirs) {
      ++work_;
      return !cross(own, theirs) || affords({id, other}, own.piece.source, theirs.piece.source);
    };
    if (is_exhausted()) return std::nullopt;
    for (const Id source : neighbours_.of(own.piece.source)) {
      if (inspector_.excuses(own.piece.source, source)) continue;
      for (auto [at, end] = intact.equal_range(source); at != end; ++at) {
        const auto& [other, theirs] = at->second;
        if (other < id && !passes(other, theirs)) return std::nullopt;
      }
      for (const Id other : draft_.pieces_of(source)) {
        if (is_known_spoilt(other) || std::ranges::binary_search(edit.removed, other)) continue;
        if (!passes(other, placed(draft_, draft_.piece(other)))) return std::nullopt;
      }
    }
  }
  return faults;
}

bool Faults::apply_if_better(const Edit& edit, double price) {
  work_ += edit.added.size();
  const double limit = weight_removed(edit) - price;
  if (limit <= 0) return false;
  const std::optional<std::vector<Fault>> faults = faults_added(edit, limit);
  if (!faults) return false;
  draft_.apply(edit);
  foes_.resize(draft_.piece_count());
  for (const Fault& fault : *faults) record(fault);
  return true;
}

}  // namespace exact4::detail::rounding
