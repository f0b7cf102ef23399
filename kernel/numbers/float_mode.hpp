#pragma once

#include <cstdint>

#if !defined(__x86_64__) && !defined(__aarch64__)
#include <cfenv>
#endif

namespace exact4::detail {

/// While it lives, this thread rounds to nearest, keeps subnormals and traps nothing. Every public
/// function that computes in floating point holds one, unless its bounds hold in every mode.
class DefaultFloatMode {
 public:
  DefaultFloatMode(const DefaultFloatMode&) = delete;
  DefaultFloatMode& operator=(const DefaultFloatMode&) = delete;

#if defined(__x86_64__) || defined(__aarch64__)
  DefaultFloatMode() : saved_(read()) {
    if (differs()) write(default_control);
  }
  ~DefaultFloatMode() {
    if (differs()) write(saved_);
  }

 private:
  // The memory clobbers keep loads, and so the arithmetic on them, inside the guarded scope.
#if defined(__x86_64__)
  using Control = std::uint32_t;
  static constexpr Control default_control = 0x1f80;
  static constexpr Control status_flags = 0x3f;
  static Control read() {
    Control control = 0;
    asm volatile("stmxcsr %0" : "=m"(control));
    return control;
  }
  static void write(Control control) { asm volatile("ldmxcsr %0" : : "m"(control) : "memory"); }
#else
  using Control = std::uint64_t;
  static constexpr Control default_control = 0;
  static constexpr Control status_flags = 0;
  static Control read() {
    Control control = 0;
    asm volatile("mrs %0, fpcr" : "=r"(control));
    return control;
  }
  static void write(Control control) { asm volatile("msr fpcr, %0" : : "r"(control) : "memory"); }
#endif
  bool differs() const { return (saved_ & ~status_flags) != default_control; }

  Control saved_;
#else
  DefaultFloatMode() {
    std::fegetenv(&saved_);
    std::fesetenv(FE_DFL_ENV);
  }
  ~DefaultFloatMode() { std::fesetenv(&saved_); }

 private:
  std::fenv_t saved_;
#endif
};

/// The value, as something that the compiler knows nothing of, and cannot have before or after this
/// place. So arithmetic between two calls stays within the scope of a DefaultFloatMode.
template <class Value>
[[gnu::always_inline]] inline Value pinned(Value value) {
#if defined(__x86_64__)
  asm volatile("" : "+x"(value));
#elif defined(__aarch64__)
  asm volatile("" : "+w"(value));
#else
  asm volatile("" : "+m"(value) : : "memory");
#endif
  return value;
}

}  // namespace exact4::detail
