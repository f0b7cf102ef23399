#pragma once

#include <bit>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include <exact4/meshes/detail/insertion/complex.hpp>

namespace exact4::detail::insertion {

/// One thread's means of replacing the cells that conflict with a site by a cone from that site.
/// Whether a cell conflicts is a coin toss, so the loops count instead of branching: each writes an
/// item past the end of a list, and lengthens the list by 0 or 1.
template <std::size_t Count>
class Cavity {
 public:
  explicit Cavity(Complex<Count>& complex) : complex_(complex) {}

  /// Gathers and marks the cells that conflict, from one that does. Returns false, and leaves no
  /// mark, if claim(cell) fails for one of them. test(cells, tell) calls tell(cell, conflicts) for
  /// each.
  template <class Test, class Claim>
  bool dig(std::uint32_t start, const Test& test, const Claim& claim) {
    const Cell* const cells = complex_.cells();
    std::uint8_t* const marks = complex_.marks();
    seen_.room(1)[0] = inside_.room(1)[0] = start;
    seen_.size = inside_.size = 1;
    marks[start] = tested | gone;
    for (std::size_t opened = 0; opened < inside_.size;) {
      const std::size_t most = seen_.size + Count * (inside_.size - opened);
      std::uint32_t* const seen = seen_.room(most);
      std::uint32_t* const inside = inside_.room(most);
      const std::size_t first_new = seen_.size;
      std::size_t seen_count = first_new, inside_count = inside_.size;
      for (; opened < inside_count; ++opened) {
        const Cell& cell = cells[inside[opened]];
        if (!claim(cell)) {
          seen_.size = seen_count;
          unmark(0);
          return false;
        }
#pragma GCC unroll 6
        for (const Side side : cell.across) {
          const std::uint32_t next = side.cell();
          const std::uint8_t mark = marks[next];
          __builtin_prefetch(&cells[next]);
          seen[seen_count] = next;
          seen_count += static_cast<std::size_t>(mark == 0);
          marks[next] = mark | tested;
        }
      }
      test(std::span(seen + first_new, seen + seen_count), [&](std::uint32_t cell, bool conflicts) {
        inside[inside_count] = cell;
        inside_count += static_cast<std::size_t>(conflicts);
        marks[cell] = tested | gone * static_cast<int>(conflicts);
      });
      seen_.size = seen_count;
      inside_.size = inside_count;
    }
    return true;
  }

  /// Returns a new cell. If there is no room, it returns nothing and the complex is as it was.
  [[gnu::flatten, gnu::noinline]] std::optional<std::uint32_t> fill(std::uint32_t site) {
    find_walls();
    if (!have_spare_cells(walls_.size)) {
      unmark(0);
      return std::nullopt;
    }
    unmark(gone);
    spare_.size -= walls_.size;
    const std::uint32_t* const fresh = spare_.items.data() + spare_.size;
    const std::uint32_t any = fresh[0];
    raise_cone(site, fresh);
    join_cone();
    std::copy_n(inside_.items.data(), inside_.size,
                spare_.room(spare_.size + inside_.size) + spare_.size);
    spare_.size += inside_.size;
    return any;
  }

 private:
  using Cell = typename Complex<Count>::Cell;
  static constexpr std::uint8_t tested = Complex<Count>::tested;
  static constexpr std::uint8_t gone = Complex<Count>::gone;

  template <class Item>
  struct List {
    std::vector<Item> items;
    std::size_t size = 0;

    Item* room(std::size_t count) {
      if (count > items.size()) [[unlikely]]
        grow(count);
      return items.data();
    }
    [[gnu::noinline]] void grow(std::size_t count) { items.resize(count + count / 2); }
    std::span<const Item> all() const { return {items.data(), size}; }
  };

  /// A side of a new cell that holds the site, and its place in `slots_`.
  struct OpenSide {
    Side side;
    std::uint32_t slot;
  };
  static constexpr std::uint64_t one_side = std::uint64_t{1} << 40;

  void unmark(std::uint8_t kept) {
    std::uint8_t* const marks = complex_.marks();
    for (const std::uint32_t cell : seen_.all()) marks[cell] &= kept;
  }

  void find_walls() {
    const Cell* const cells = complex_.cells();
    const std::uint8_t* const marks = complex_.marks();
    Side* const walls = walls_.room(Count * inside_.size);
    std::size_t count = 0;
    for (const std::uint32_t cell : inside_.all()) {
#pragma GCC unroll 6
      for (std::uint32_t corner = 0; corner < Count; ++corner) {
        walls[count] = {cell, corner};
        count += static_cast<std::size_t>(marks[cells[cell].across[corner].cell()] == tested);
      }
    }
    walls_.size = count;
  }

  bool have_spare_cells(std::size_t count) {
    if (spare_.size >= count) return true;
    const std::size_t block = count - spare_.size + 64;
    const std::optional<std::uint32_t> first = complex_.take(block);
    if (!first) return false;
    std::uint32_t* const spare = spare_.room(spare_.size + block);
    for (std::size_t at = 0; at < block; ++at) spare[spare_.size++] = *first + at;
    return true;
  }

  /// A facet's hash is the sum of these over its sites.
  static std::uint64_t mixed(std::uint64_t site) {
    const std::uint64_t word = site * 0x9e3779b97f4a7c15;
    return (word ^ word >> 32) * 0xbf58476d1ce4e5b9;
  }

  /// Makes room for so many open sides, and returns the shift from a hash to a slot.
  int size_slots(std::size_t sides) {
    const int bits = std::min(32, static_cast<int>(std::bit_width(sides * (sides < 4096 ? 4 : 1))));
    slots_.room(std::size_t{1} << bits);
    return 64 - bits;
  }

  /// Makes a cell on each wall, and joins it to the cell behind that.
  void raise_cone(std::uint32_t site, const std::uint32_t* fresh) {
    Cell* const cells = complex_.cells();
    std::uint8_t* const marks = complex_.marks();
    open_.size = (Count - 1) * walls_.size;
    OpenSide* open = open_.room(open_.size);
    const int shift = size_slots(open_.size);
    std::uint64_t* const slots = slots_.items.data();
    for (const Side wall : walls_.all()) {
      const Cell& old = cells[wall.cell()];
      const std::uint32_t id = *fresh++, apex = wall.corner();
      const Side outer = old.across[apex];
      cells[id].corners = old.corners;
      cells[id].corners[apex] = site;
      cells[id].across[apex] = outer;
      cells[outer.cell()].across[outer.corner()] = {id, apex};
      marks[id] = 0;

      const auto others = linear::tabulate<Count - 1>(
          [&](std::uint32_t k) { return k + static_cast<std::uint32_t>(k >= apex); });
      const auto terms =
          linear::tabulate<Count - 1>([&](std::size_t k) { return mixed(old.corners[others[k]]); });
      const std::uint64_t sum = std::apply([](auto... term) { return (... + term); }, terms);
#pragma GCC unroll 5
      for (std::size_t k = 0; k < Count - 1; ++k) {
        const OpenSide entry{{id, others[k]},
                             static_cast<std::uint32_t>((sum - terms[k]) >> shift)};
        slots[entry.slot] += one_side + entry.side.bits();
        *open++ = entry;
      }
    }
  }

  /// Each open side has one twin with the same sites. A slot holds how many sides hash to it and
  /// their sum, so two that are alone there are twins. The others are hashed again in another way.
  void join_cone() {
    Cell* const cells = complex_.cells();
    OpenSide* const open = open_.items.data();
    Side* const crowded = walls_.room(open_.size);
    for (std::uint64_t salt = 1; open_.size > 0; ++salt) {
      std::uint64_t* slots = slots_.items.data();
      std::size_t left = 0;
      for (const auto [side, slot] : open_.all()) {
        cells[side.cell()].across[side.corner()] =
            Side::from_bits(static_cast<std::uint32_t>(slots[slot]) - side.bits());
        crowded[left] = side;
        left += static_cast<std::size_t>(slots[slot] / one_side != 2);
      }
      for (const OpenSide& entry : open_.all()) slots[entry.slot] = 0;

      open_.size = left;
      const int shift = size_slots(4 * left + 1);
      slots = slots_.items.data();
      for (std::size_t at = 0; at < left; ++at) {
        const Corners<Count>& corners = cells[crowded[at].cell()].corners;
        std::uint64_t sum = 0 - mixed(salt << 32 | corners[crowded[at].corner()]);
        for (const std::uint32_t corner : corners) sum += mixed(salt << 32 | corner);
        open[at] = {crowded[at], static_cast<std::uint32_t>(sum >> shift)};
        slots[open[at].slot] += one_side + crowded[at].bits();
      }
    }
  }

  Complex<Count>& complex_;
  /// The cells that have been tested, and those of them that conflict.
  List<std::uint32_t> seen_, inside_;
  /// The sides of the latter that face the others.
  List<Side> walls_;
  /// Cells that are gone, and this thread's to use again.
  List<std::uint32_t> spare_;
  List<OpenSide> open_;
  /// All zero between calls.
  List<std::uint64_t> slots_;
};

}  // namespace exact4::detail::insertion
