#include <exact4/device/detail/rows.hpp>

#include <cmath>
#include <string>

#include <exact4/kernel/detail/view.hpp>

namespace exact4::detail::gpu {
namespace {

/// Rows that were never on the processor have not been checked. row_of(i) numbers the i-th here.
template <class RowOf>
std::vector<double> if_finite(std::vector<double> numbers, std::size_t width, const RowOf& row_of) {
  for (std::size_t at = 0; at < numbers.size(); ++at) {
    if (std::isfinite(numbers[at])) continue;
    throw ArgumentError("shape " + std::to_string(row_of(at / width)) +
                        " has NaN or infinity in it");
  }
  return numbers;
}

}  // namespace

Rows::Rows(const Shapes& shapes)
    : Rows(Place::host, shapes.to_doubles().data(), shapes.size(), shapes.points_per_shape(), 4) {
  shapes_ = &shapes;
}

Rows::Rows(Place place, const double* numbers, std::size_t size, std::size_t points,
           std::size_t axes)
    : place_(place), numbers_(numbers), size_(size), points_(points), axes_(axes) {}

ShapeArray Rows::stage(std::size_t first, std::size_t count, unsigned threads) {
  ShapeArray array{numbers_ + first * width(), nullptr, static_cast<int>(points_),
                   static_cast<int>(axes_)};
  if (place_ == Place::host)
    array.numbers = staged_.assign({array.numbers, count * width()}, threads);
  if (shapes_ == nullptr || shapes_->is_double()) return array;
  std::vector<unsigned char> is_rounded(count);
  for (std::size_t i = 0; i < count; ++i)
    is_rounded[i] = view(*shapes_, first + i).exact != nullptr ? 1 : 0;
  array.is_rounded = is_rounded_.assign(is_rounded);
  return array;
}

Shapes Rows::fetch(std::size_t first, std::size_t count, ShapeKind kind) const {
  if (shapes_ != nullptr) return shapes_->slice(first, count);
  return {points_,
          if_finite(download(numbers_ + first * width(), count * width()), width(),
                    [&](std::size_t i) { return first + i; }),
          kind};
}

std::vector<double> Rows::gather(const Findings& findings, const Stream& stream) {
  const std::size_t count = findings.pairs.size() * width();
  launch(GatherRows{numbers_ + findings.first * width(), width(), stream.list(),
                    staged_.with_room(count)},
         count);
  return if_finite(download(staged_.data(), count), width(),
                   [&](std::size_t i) { return findings.first + findings.pairs[i].query; });
}

}  // namespace exact4::detail::gpu
