#pragma once

namespace exact4::detail {

/// A thread's place for one reusable object. It has no destructor of its own.
class ScratchSlot {
 public:
  /// Has this thread's objects made anew at their next use. They stay valid until then.
  static void set_all_aside() noexcept;

 protected:
  /// Takes the object, and has it released when the thread ends.
  void keep(void* object, void (*release)(void*));

  void* object_ = nullptr;

 private:
  friend class ScratchOwner;
  void* set_aside_ = nullptr;
  void (*release_)(void*) = nullptr;
  ScratchSlot* next_ = nullptr;
};

/// Working memory that lasts from call to call: declare it `thread_local`. A plain thread-local
/// object is destroyed before the program's static ones, whose destructors may still call the
/// library; this one is simply made again.
template <class Object>
class Scratch : ScratchSlot {
 public:
  Object& operator*() {
    if (object_ == nullptr) [[unlikely]] {
      keep(new Object(), [](void* object) { delete static_cast<Object*>(object); });
    }
    return *static_cast<Object*>(object_);
  }
  Object* operator->() { return &**this; }
};

}  // namespace exact4::detail
