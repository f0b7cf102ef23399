#pragma once

#include <cstddef>
#include <memory>

namespace exact4::detail {

/// Uninitialised floats on a cache-line boundary, in huge pages where the system offers them.
class AlignedFloats {
 public:
  AlignedFloats() = default;
  explicit AlignedFloats(std::size_t count);

  float* data() { return floats_.get(); }
  const float* data() const { return floats_.get(); }
  std::size_t bytes() const { return count_ * sizeof(float); }

 private:
  struct Release {
    void operator()(float* floats) const;
  };

  std::unique_ptr<float, Release> floats_;
  std::size_t count_ = 0;
};

}  // namespace exact4::detail
