#pragma once

#include <span>
#include <vector>

#include <exact4/device/detail/stream.hpp>
#include <exact4/kernel/shapes.hpp>

namespace exact4::detail::gpu {

/// A borrowed batch of shapes, in the processor's memory or in the GPU's.
class Rows {
 public:
  enum class Place { host, gpu };

  explicit Rows(const Shapes& shapes);
  Rows(Place place, const double* numbers, std::size_t size, std::size_t points, std::size_t axes);

  std::size_t size() const { return size_; }
  std::size_t points() const { return points_; }
  std::size_t width() const { return points_ * axes_; }
  std::size_t bytes() const { return staged_.bytes() + is_rounded_.bytes(); }

  /// Those rows on the GPU, until the next call.
  ShapeArray stage(std::size_t first, std::size_t count, unsigned threads);
  /// A copy of them for the processor.
  Shapes fetch(std::size_t first, std::size_t count, ShapeKind kind) const;
  /// For rows on the GPU: the numbers of each found pair's query.
  std::vector<double> gather(const Findings& findings, const Stream& stream);

 private:
  Place place_;
  const double* numbers_;
  std::size_t size_;
  std::size_t points_;
  std::size_t axes_;
  const Shapes* shapes_ = nullptr;
  Buffer<double> staged_;
  Buffer<unsigned char> is_rounded_;
};

}  // namespace exact4::detail::gpu
