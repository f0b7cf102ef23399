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
    }
  }
};

void ScratchSlot::keep(void* object, void (*release)(void*)) {
  // What is made after the owner has gone stays until the process ends.
  thread_local const ScratchOwner owner;
  object_ = object;
  release_ = release;
  next_ = std::exchange(first_filled, this);
}

}  // namespace exact4::detail
