#include <exact4/predicates/contact.hpp>

#include <exact4/predicates/detail/passage.hpp>

namespace exact4 {

std::optional<Contact> contact(const Shape& path, const Shape& shape) {
  detail::require_path(path.kind(), path.point_count());
  std::uint64_t ignored = 0;
  return detail::find_contact(detail::view(path), detail::view(shape), ignored);
}

}  // namespace exact4
