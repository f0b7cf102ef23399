#pragma once

#include <cfenv>
#include <cstdint>
#include <string>
#include <vector>

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

// The caller's side of the floating-point mode. It shares no code with the library's guard.
namespace exact4::test {

#if defined(__x86_64__)
inline constexpr std::uint64_t flush_results = 0x8000;
inline constexpr std::uint64_t flush_operands = 0x40;
inline std::uint64_t read_control() { return _mm_getcsr() & ~0x3fU; }
inline void write_control(std::uint64_t control) { _mm_setcsr(control); }
#elif defined(__aarch64__)
inline constexpr std::uint64_t flush_results = 1 << 24;
inline constexpr std::uint64_t flush_operands = flush_results;
inline std::uint64_t read_control() {
  std::uint64_t control = 0;
  asm volatile("mrs %0, fpcr" : "=r"(control));
  return control;
}
inline void write_control(std::uint64_t control) { asm volatile("msr fpcr, %0" : : "r"(control)); }
#else
inline constexpr std::uint64_t flush_results = 0;
inline constexpr std::uint64_t flush_operands = 0;
inline std::uint64_t read_control() { return 0; }
inline void write_control(std::uint64_t /*control*/) {}
#endif

struct FloatMode {
  std::string name;
  int rounding = FE_TONEAREST;
  std::uint64_t flush = 0;
};

inline std::vector<FloatMode> all_float_modes() {
  return {{"default"},
          {"upward", FE_UPWARD},
          {"downward", FE_DOWNWARD},
          {"toward zero", FE_TOWARDZERO},
          {"flush-to-zero", FE_TONEAREST, flush_results},
          {"denormals-are-zero", FE_TONEAREST, flush_operands},
          {"both, as under -ffast-math", FE_TONEAREST, flush_results | flush_operands},
          {"both, downward", FE_DOWNWARD, flush_results | flush_operands}};
}

/// Puts this thread in a mode for as long as it lives.
class FloatModeScope {
 public:
  explicit FloatModeScope(const FloatMode& mode) : rounding_(mode.rounding) {
    std::fegetenv(&saved_);
    std::fesetround(mode.rounding);
    write_control((read_control() & ~(flush_results | flush_operands)) | mode.flush);
    control_ = read_control();
  }
  FloatModeScope(const FloatModeScope&) = delete;
  FloatModeScope& operator=(const FloatModeScope&) = delete;
  ~FloatModeScope() { std::fesetenv(&saved_); }

  bool is_intact() const { return read_control() == control_ && std::fegetround() == rounding_; }

 private:
  std::fenv_t saved_{};
  int rounding_;
  std::uint64_t control_ = 0;
};

}  // namespace exact4::test
