#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <type_traits>
#include <vector>

#include <exact4/kernel/detail/batch.hpp>
#include <exact4/kernel/detail/view.hpp>
#include <exact4/kernel/error.hpp>

// What the batches of one-sign predicates share: the checks of their arguments, and the loop.
namespace exact4::detail {

/// Throw ArgumentError, which names the `role`, unless given simplices or flats of so many points.
void require_points(const Shape& shape, std::size_t wanted, const char* role);
void require_points(const Shapes& shapes, std::size_t wanted, const char* role);

/// Of simplices or flats of 3 to 5 points; 4 if there are none. Throws ArgumentError for others.
std::size_t dimension_of(const Shapes& simplices, const char* role);

/// How many rows of so many points there are. Throws ArgumentError if the last is not whole.
std::size_t row_count(std::span<const double> coordinates, std::size_t points,
                      std::size_t dimension);

/// Calls `use` with the dimension as a constant. Throws ArgumentError unless it is 2, 3 or 4.
template <class Use>
auto in_dimension(std::size_t dimension, const Use& use) {
  if (dimension == 2) return use(std::integral_constant<std::size_t, 2>());
  if (dimension == 3) return use(std::integral_constant<std::size_t, 3>());
  if (dimension == 4) return use(std::integral_constant<std::size_t, 4>());
  throw ArgumentError("the dimension must be 2, 3 or 4, not " + std::to_string(dimension));
}

/// Two lists side by side, where a list of one stands beside each shape of the other.
class Paired {
 public:
  /// The lists must outlive this. Throws ArgumentError, with their names, if they cannot be paired.
  Paired(const Shapes& first, const char* first_name, const Shapes& second,
         const char* second_name);

  std::size_t size() const { return is_one_first_ ? second_.size() : first_.size(); }
  ShapeView first(std::size_t i) const { return view(first_, is_one_first_ ? 0 : i); }
  ShapeView second(std::size_t i) const { return view(second_, is_one_second_ ? 0 : i); }

 private:
  const Shapes& first_;
  const Shapes& second_;
  bool is_one_first_;
  bool is_one_second_;
};

inline constexpr std::size_t signs_per_task = 1 << 13;

template <class SignAt>
std::vector<Sign> signs_of(std::size_t count, unsigned threads, const SignAt& sign_at) {
  std::vector<Sign> signs(count);
  run_batch({count, signs_per_task, threads}, {}, [&](std::size_t first, std::size_t last) {
    for (std::size_t i = first; i < last; ++i) signs[i] = sign_at(i);
  });
  return signs;
}

}  // namespace exact4::detail
