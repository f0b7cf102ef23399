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
  RoundedPiece piece;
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
Placed placed(const WorkingMesh& working, const RoundedPiece& piece, const Edit* edit = nullptr) {
  Placed result{piece};
  for (std::size_t k = 0; k < piece.corners.size; ++k) {
    const std::uint32_t id = piece.corners[k];
    const Vertex& vertex = edit != nullptr && id == edit->id ? edit->vertex : working.vertex(id);
    std::ranges::copy(vertex.at, result.coordinates.begin() + 4 * k);
  }
  return result;
}

std::uint64_t key_of(Id source, Id other) {
  return std::uint64_t{std::min(source, other)} << 32 | std::max(source, other);
}

}  // namespace

Faults::Faults(const Original& original, const Inspector& inspector, WorkingMesh& working,
               std::uint64_t budget)
    : original_(original),
      inspector_(inspector),
      working_(working),
      neighbours_(original),
      budget_(budget) {}

bool Faults::is_exhausted() const {
  InterruptAccess::poll();
  return work_ + neighbours_.work() / 4 > budget_;
}

void Faults::watch(Id first, Id second) {
  neighbours_.add(working_.piece(first).source, working_.piece(second).source);
}

void Faults::record(Fault fault) {
  partners_[fault.first].push_back(fault.second);
  if (fault.first != fault.second) partners_[fault.second].push_back(fault.first);
  queue_.push_back(fault);
}

void Faults::examine(Id id) {
  partners_.resize(working_.piece_count());
  const Placed own = placed(working_, working_.piece(id));
  if (original_.is_spoilt(own.view(), own.piece.source)) return record({id, id});
  for (const Id source : neighbours_.of(own.piece.source)) {
    if (inspector_.excuses(own.piece.source, source)) continue;
    for (const Id other : working_.pieces_of(source)) {
      if (other == id || is_known_spoilt(other) || contains(partners_[id], other)) continue;
      ++work_;
      const Placed theirs = placed(working_, working_.piece(other));
      if (cross(own, theirs) && !original_.is_spoilt(theirs.view(), source)) record({id, other});
    }
  }
}

std::optional<Fault> Faults::next() {
  while (!queue_.empty()) {
    const Fault fault = queue_.front();
    queue_.pop_front();
    if (working_.holds(fault.first) && working_.holds(fault.second))
      return queue_.emplace_back(fault);
  }
  return std::nullopt;
}

int Faults::aggravate(Fault fault) {
  return resistance_[key_of(working_.piece(fault.first).source,
                            working_.piece(fault.second).source)]++;
}

// A spoilt piece hides its crossings, so it must not come cheap.
double Faults::weight_of(Id source, Id other) const {
  const auto found = resistance_.find(key_of(source, other));
  return (source == other ? 3.0 : 1.0) * (found == resistance_.end() ? 1 : 1 + found->second);
}

double Faults::weight_removed(const Edit& edit) const {
  double sum = 0;
  for (const Id id : edit.removed) {
    for (const Id partner : partners_[id]) {
      const bool is_counted = partner < id && std::ranges::binary_search(edit.removed, partner);
      if (is_counted || !working_.holds(partner)) continue;
      sum += weight_of(working_.piece(id).source, working_.piece(partner).source);
    }
  }
  return sum;
}

// The faults that the edit would bring, or nothing as soon as they weigh `limit`.
std::optional<std::vector<Fault>> Faults::faults_added(const Edit& edit, double limit) {
  std::vector<Fault> faults;
  const auto affords = [&](Fault fault, Id source, Id other) {
    faults.push_back(fault);
    limit -= weight_of(source, other);
    return limit > 0;
  };
  std::multimap<Id, std::pair<Id, Placed>> intact;  // By source.
  for (std::size_t k = 0; k < edit.added.size(); ++k) {
    const Id id = working_.piece_count() + k;
    const Id source = edit.added[k].source;
    const Placed own = placed(working_, edit.added[k], &edit);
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
      for (const Id other : working_.pieces_of(source)) {
        if (is_known_spoilt(other) || std::ranges::binary_search(edit.removed, other)) continue;
        if (!passes(other, placed(working_, working_.piece(other)))) return std::nullopt;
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
  working_.apply(edit);
  partners_.resize(working_.piece_count());
  for (const Fault& fault : *faults) record(fault);
  return true;
}

}  // namespace exact4::detail::rounding
