#include <exact4/structures/detail/partition/rounds/leader.hpp>

#include <algorithm>

#include <exact4/kernel/detail/scratch.hpp>

namespace exact4::detail::partition {

bool Leader::challenge(const Shapes& objects, const ShapeView& path, Id rival, bool is_pierced,
                       Work& work) {
  const ShapeView object = view(objects, rival);
  const std::optional<Bounds> crossing = crossing_bounds(path, object);
  if (crossing && (crossing->low > horizon || crossing->high < 0)) return false;
  if (crossing && is_pierced && crossing->low >= 0 && crossing->high < earliest &&
      (crossing->high <= 1 || path.kind == ShapeKind::ray)) {
    *this = {std::min(horizon, crossing->high), crossing->low, rival};
    return false;
  }

  thread_local Scratch<std::array<Entry, 2>> entries;
  auto& [theirs, own] = *entries;
  if (!find_entry(path, object, theirs, work.exact_fallbacks)) return true;
  if (id != nobody) {
    find_entry(path, view(objects, id), own, work.exact_fallbacks);
    const int order = compare(theirs.parameter, own.parameter);
    if (order > 0 || (order == 0 && rival > id)) return true;
  }
  *this = {std::min(horizon, theirs.parameter.upper_bound()), crossing ? crossing->low : 0, rival};
  return true;
}

}  // namespace exact4::detail::partition
