#include <exact4/structures/detail/vertex_numbers.hpp>

#include <limits>

#include <exact4/kernel/detail/duplicates.hpp>
#include <exact4/kernel/detail/interrupt_access.hpp>

namespace exact4::detail {

std::span<const std::uint32_t> VertexNumbers::instead_of(std::size_t tests,
                                                         const ShapeList& objects) const {
  if (const auto* numbers = numbers_.if_made()) return *numbers;
  const ShapeView first = objects[0];
  const std::size_t count = objects.size() * first.size;
  if (first.kind != ShapeKind::simplex || count >= std::numeric_limits<std::uint32_t>::max() ||
      tests_.fetch_add(tests, std::memory_order_relaxed) < objects.size()) {
    return {};
  }
  return numbers_.get([&] {
    const InterruptAccess no_polls(nullptr);  // A poll could start a search inside this one.
    return first_equal_points(count, [&](std::size_t at) {
      return objects[at / first.size][static_cast<int>(at % first.size)];
    });
  });
}

std::size_t VertexNumbers::bytes() const {
  const auto* numbers = numbers_.if_made();
  return numbers != nullptr ? numbers->size() * sizeof(std::uint32_t) : 0;
}

}  // namespace exact4::detail
