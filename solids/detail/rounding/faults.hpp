#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

#include <exact4/solids/detail/rounding/inspector.hpp>
#include <exact4/solids/detail/rounding/neighbours.hpp>
#include <exact4/solids/detail/rounding/working_mesh.hpp>

// Weighs edits by the faults that they remove and bring. mender.hpp has the method and the terms.
namespace exact4::detail::rounding {

/// Two pieces that cross, or a spoilt piece paired with itself. A spoilt piece is held to cross
/// nothing.
using Fault = std::pair<Id, Id>;

/// The known faults of a working mesh, each found exactly, and their weights.
class Faults {
 public:
  /// The first three must outlive this. `budget` is about the number of pairs that may be tested.
  Faults(const Original& original, const Inspector& inspector, WorkingMesh& working,
         std::uint64_t budget);

  /// Makes sure that the two pieces, and all others of their sources, are tested together.
  void watch(Id first, Id second);
  /// Records the faults of a piece.
  void examine(Id id);

  /// The fault that has waited longest, which then goes to the back.
  std::optional<Fault> next();
  /// Makes the fault heavier, and returns how often that was done before.
  int aggravate(Fault fault);

  /// Applies the edit if the faults that it removes outweigh those that it brings, plus `price`.
  bool apply_if_better(const Edit& edit, double price);

  void spend(std::uint64_t work) { work_ += work; }
  bool is_exhausted() const;

 private:
  bool is_known_spoilt(Id id) const {
    return !partners_[id].empty() && partners_[id].front() == id;
  }
  void record(Fault fault);
  double weight_of(Id source, Id other) const;
  double weight_removed(const Edit& edit) const;
  std::optional<std::vector<Fault>> faults_added(const Edit& edit, double limit);

  const Original& original_;
  const Inspector& inspector_;
  WorkingMesh& working_;
  Neighbours neighbours_;
  std::vector<std::vector<Id>> partners_;  // By piece: the other halves of its faults.
  std::deque<Fault> queue_;
  std::unordered_map<std::uint64_t, int> resistance_;  // By sources, which outlast their pieces.
  std::uint64_t work_ = 0;
  std::uint64_t budget_;
};

}  // namespace exact4::detail::rounding
