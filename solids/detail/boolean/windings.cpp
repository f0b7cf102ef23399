#include <exact4/solids/detail/boolean/windings.hpp>

#include <algorithm>

#include <exact4/kernel/detail/polling.hpp>

namespace exact4::detail {
namespace {

template <class List>
auto entry_for(List& windings, std::uint32_t operand) {
  return std::ranges::lower_bound(windings, operand, {}, &Windings::value_type::first);
}

void add_turn(Windings& windings, std::uint32_t operand, int turn) {
  const auto entry = entry_for(windings, operand);
  if (entry == windings.end() || entry->first != operand) {
    windings.emplace(entry, operand, turn);
  } else if ((entry->second += turn) == 0) {
    windings.erase(entry);
  }
}

}  // namespace

int winding_of(const Windings& windings, std::uint32_t operand) {
  const auto entry = entry_for(windings, operand);
  return entry != windings.end() && entry->first == operand ? entry->second : 0;
}

std::vector<Windings> wind_cells(const Arrangement& arrangement,
                                 const std::function<std::uint32_t(Id)>& operand_of) {
  using Cell = Arrangement::Cell;
  std::vector<Windings> windings(arrangement.f_vector()[arrangement.dimension()]);
  std::vector<bool> is_reached(windings.size());
  std::vector<Cell> pending{Arrangement::unbounded_cell()};
  is_reached[pending[0].id] = true;
  while (!pending.empty()) {
    const Cell cell = pending.back();
    pending.pop_back();
    for (const Arrangement::Face face : arrangement.boundary(cell)) {
      const auto wall = arrangement.as<Arrangement::Wall>(face);
      if (!wall) continue;
      poll_now_and_then(wall->id);
      const auto [negative, positive] = arrangement.sides(*wall);
      const Cell next = negative == cell ? positive : negative;
      if (is_reached[next.id]) continue;
      is_reached[next.id] = true;
      pending.push_back(next);
      windings[next.id] = windings[cell.id];
      for (const InputFace& holder : arrangement.label(*wall)) {
        const bool enters = arrangement.sides(*wall, holder.tetrahedron).negative == next;
        add_turn(windings[next.id], operand_of(holder.tetrahedron), enters ? 1 : -1);
      }
    }
  }
  return windings;
}

}  // namespace exact4::detail
