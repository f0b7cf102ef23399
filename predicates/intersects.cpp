#include <exact4/predicates/intersects.hpp>

#include <exact4/kernel/error.hpp>
#include <exact4/predicates/detail/pair_tests.hpp>

namespace exact4 {

bool intersects(const Shape& first, const Shape& second) {
  std::uint64_t ignored = 0;
  return detail::meet(detail::view(first), detail::view(second), ignored);
}

bool intersects_improperly(const Shape& first, const Shape& second) {
  if (first.kind() != ShapeKind::simplex || second.kind() != ShapeKind::simplex) {
    throw ArgumentError("only simplices can intersect improperly");
  }
  std::uint64_t ignored = 0;
  return detail::meet_improperly(detail::view(first), detail::view(second), ignored);
}

}  // namespace exact4
