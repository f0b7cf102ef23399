#include <exact4/solids/detail/rounding/mender.hpp>

#include <algorithm>
#include <numeric>

#include <exact4/kernel/detail/lists.hpp>
#include <exact4/solids/detail/rounding/edit_proposer.hpp>
#include <exact4/solids/detail/rounding/faults.hpp>

// The local search: steps 2 to 4 of mender.hpp.
namespace exact4::detail::rounding {
namespace {

/// About ten times what a hard mesh needs.
std::uint64_t budget_for(const Harm& harm, std::uint64_t simplices) {
  const std::uint64_t faults = harm.spoilt.size() + harm.crossings.size() + harm.merged.size();
  return 2'000'000 + 100 * simplices + 4000 * std::min(faults, simplices);
}

class RepairSearch {
 public:
  RepairSearch(const Original& original, const Inspector& inspector, std::uint64_t budget)
      : original_(original),
        inspector_(inspector),
        working_(original),
        faults_(original, inspector, working_, budget) {}

  std::optional<RoundedMesh> run(const Harm& first_harm) {
    std::vector<Id> ids(working_.piece_count());
    std::iota(ids.begin(), ids.end(), 0);
    std::vector<Id> suspects = suspects_of(first_harm, ids);
    weld_tiny_edges(suspects);
    while (settle(suspects)) {
      RoundedMesh result = working_.to_mesh(ids);
      const Harm harm = inspector_.inspect(result);
      if (harm.is_none()) return result;
      faults_.spend(10 * ids.size());
      suspects = suspects_of(harm, ids);
      for (const auto& [first, second] : harm.crossings) faults_.watch(ids[first], ids[second]);
    }
    return std::nullopt;
  }

 private:
  /// `ids` are the pieces that were inspected.
  static std::vector<Id> suspects_of(const Harm& harm, const std::vector<Id>& ids) {
    std::vector<Id> suspects = harm.spoilt;
    suspects.insert(suspects.end(), harm.merged.begin(), harm.merged.end());
    for (const auto& [first, second] : harm.crossings) {
      suspects.insert(suspects.end(), {first, second});
    }
    sort_unique(suspects);
    for (Id& suspect : suspects) suspect = ids[suspect];
    return suspects;
  }

  /// Clusters of vertices cause most faults, and are best welded without weighing each step.
  void weld_tiny_edges(std::vector<Id>& suspects) {
    for (std::size_t at = 0; at < suspects.size() && !faults_.is_exhausted(); ++at) {
      if (!working_.holds(suspects[at])) continue;
      const EditProposer proposer(original_, working_, suspects[at], suspects[at]);
      for (Touch touch : proposer.touches(1)) {
        if (working_.valence(touch.first[0]) < working_.valence(touch.second[0])) {
          std::swap(touch.first, touch.second);
        }
        faults_.spend(working_.valence(touch.first[0]) / 8);
        const std::optional<Edit> edit = proposer.weld(touch, true);
        if (!edit) continue;
        for (Id k = 0; k < edit->added.size(); ++k) suspects.push_back(working_.piece_count() + k);
        working_.apply(*edit);
        break;
      }
    }
  }

  /// Whether the faults of the suspects, and all that follow, are gone within the budget.
  bool settle(const std::vector<Id>& suspects) {
    for (const Id id : suspects) {
      if (faults_.is_exhausted()) return false;
      if (working_.holds(id)) faults_.examine(id);
    }
    while (const std::optional<Fault> fault = faults_.next()) {
      if (faults_.is_exhausted()) return false;
      attack(*fault);
    }
    return true;
  }

  /// Nudges come first: they keep every simplex, and can be undone.
  void attack(Fault fault) {
    const EditProposer proposer(original_, working_, fault.first, fault.second);
    const int resistance = faults_.aggravate(fault);
    const std::vector<Touch> touches = proposer.touches();
    faults_.spend(50);
    if (resistance > 0 && try_welds(proposer, touches, resistance)) return;
    const Touch whole{working_.piece(fault.first).corners, working_.piece(fault.second).corners};
    constexpr int tries = 4;
    for (int k = 0; k < tries; ++k) {
      const Touch& touch = touches.empty() ? whole : touches[below(touches.size())];
      const Face& face = below(2) == 0 ? touch.first : touch.second;
      if (try_nudge(proposer, face[below(face.size)], resistance)) return;
    }
  }

  bool try_welds(const EditProposer& proposer, const std::vector<Touch>& touches, int resistance) {
    constexpr std::size_t tries = 6;
    for (std::size_t k = 0; k < std::min(tries, touches.size()); ++k) {
      Touch touch = touches[k < tries / 2 || touches.size() <= tries ? k : below(touches.size())];
      if (touch.second.size == 1 && resistance % 2 == 1) std::swap(touch.first, touch.second);
      const std::optional<Edit> edit = proposer.weld(touch, resistance % 3 < 2);
      if (!edit) continue;
      // New pieces and vertices have a price, or splits would go on without end.
      const double growth = static_cast<double>(edit->added.size()) - edit->removed.size();
      if (faults_.apply_if_better(*edit, growth / 4 + (touch.first.size > 1 ? 4 : 0))) return true;
    }
    return false;
  }

  bool try_nudge(const EditProposer& proposer, std::uint32_t vertex, int resistance) {
    // The hub of a large fan is dear to move, so it is the last resort.
    if (working_.valence(vertex) / 256 > static_cast<std::size_t>(resistance)) return false;
    const double radius = std::min<double>(1.5 + resistance / 2.0, rounding_reach);
    const std::optional<Edit> edit = proposer.nudge(vertex, radius, random_);
    // Some moves that gain nothing are kept, as a collapsed part needs several before any helps.
    return edit && faults_.apply_if_better(*edit, below(4) == 0 ? -0.5 : 0);
  }

  std::size_t below(std::size_t count) { return random_.bits() % count; }

  const Original& original_;
  const Inspector& inspector_;
  WorkingMesh working_;
  Faults faults_;
  Random random_{1};
};

}  // namespace

std::optional<RoundedMesh> mend(const Original& original, const Inspector& inspector,
                                const Harm& harm) {
  return RepairSearch(original, inspector, budget_for(harm, original.mesh().size())).run(harm);
}

}  // namespace exact4::detail::rounding
