#include <exact4/kernel/detail/scratch.hpp>

#include <utility>

namespace exact4::detail {
namespace {

thread_local ScratchSlot* first_filled = nullptr;

}  // namespace

class ScratchOwner {
 public:
  ScratchOwner() = default;
  ScratchOwner(const ScratchOwner&) = delete;
  ScratchOwner& operator=(const ScratchOwner&) = delete;
  ~ScratchOwner() {
    while (first_filled != nullptr) {
      ScratchSlot& slot = *std::exchange(first_filled, first_filled->next_);
      slot.release_(std::exchange(slot.object_, nullptr));
      slot.release_(std::exchange(slot.set_aside_, nullptr));
    }
  }
};

void ScratchSlot::set_all_aside() noexcept {
  for (ScratchSlot* slot = first_filled; slot != nullptr; slot = slot->next_) {
    if (slot->object_ != nullptr) slot->set_aside_ = std::exchange(slot->object_, nullptr);
  }
}

void ScratchSlot::keep(void* object, void (*release)(void*)) {
  // What is made after the owner has gone stays until the process ends.
  thread_local const ScratchOwner owner;
  object_ = object;
  if (set_aside_ != nullptr) return release(std::exchange(set_aside_, nullptr));
  release_ = release;
  next_ = std::exchange(first_filled, this);
}

}  // namespace exact4::detail
