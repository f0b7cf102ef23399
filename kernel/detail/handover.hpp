#pragma once

#ifdef __ELF__
// Null unless the program runs under ThreadSanitizer.
// NOLINTBEGIN(bugprone-reserved-identifier, readability-identifier-naming)
extern "C" [[gnu::weak]] void __tsan_acquire(void* address);
extern "C" [[gnu::weak]] void __tsan_release(void* address);
// NOLINTEND(bugprone-reserved-identifier, readability-identifier-naming)
#endif

namespace exact4::detail {

/// Work that one thread hands to others and waits for. ThreadSanitizer cannot see into a system's
/// oneTBB, so this tells it that tasks follow the handover and precede its end, and no more.
class Handover {
 public:
  Handover() { release(&start_); }
  Handover(const Handover&) = delete;
  Handover& operator=(const Handover&) = delete;
  ~Handover() { acquire(&end_); }

  class Task {
   public:
    explicit Task(Handover& handover) : handover_(handover) { acquire(&handover.start_); }
    Task(const Task&) = delete;
    Task& operator=(const Task&) = delete;
    ~Task() { release(&handover_.end_); }

   private:
    Handover& handover_;
  };

 private:
  static void acquire([[maybe_unused]] void* address) {
#ifdef __ELF__
    if (__tsan_acquire != nullptr) __tsan_acquire(address);
#endif
  }

  static void release([[maybe_unused]] void* address) {
#ifdef __ELF__
    if (__tsan_release != nullptr) __tsan_release(address);
#endif
  }

  long start_ = 0;
  long end_ = 0;
};

}  // namespace exact4::detail
