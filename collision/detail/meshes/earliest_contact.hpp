#pragma once

#include <algorithm>
#include <mutex>
#include <optional>

#include <exact4/collision/detail/meshes/mesh_motion.hpp>

namespace exact4::detail {

/// Keeps the earliest of the contacts that a search finds, and moves the horizon to it. For a
/// coarse time that is the least pair which has it; otherwise any such pair.
class EarliestContact {
 public:
  explicit EarliestContact(Wanted wanted) : is_coarse_(wanted == Wanted::coarse_time) {}

  /// From any thread.
  void offer(const MeshContact& contact) {
    const std::lock_guard lock(mutex_);
    const bool is_better =
        !best_ || contact.time < best_->time ||
        (is_coarse_ && contact.time == best_->time && ListedBefore()(contact, *best_));
    if (!is_better) return;
    best_ = contact;
    if (is_coarse_) {
      horizon_.move_to(std::min(coarse_time_after(contact.time), 1.0));
    } else if (contact.time > 0) {
      horizon_.move_to(contact.time);
    } else {
      horizon_.close();
    }
  }

  const Horizon& horizon() const { return horizon_; }
  const std::optional<MeshContact>& contact() const { return best_; }

 private:
  bool is_coarse_;
  std::mutex mutex_;
  std::optional<MeshContact> best_;
  Horizon horizon_;
};

}  // namespace exact4::detail
