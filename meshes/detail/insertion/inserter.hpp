#pragma once

#include <atomic>
#include <cstdint>
#include <vector>

#include <exact4/kernel/detail/lists.hpp>
#include <exact4/meshes/detail/insertion/cavity.hpp>

namespace exact4::detail::insertion {

/// Walks from `cell` to the one that holds the site, or to a cell at infinity that it lies under.
/// The complexes here are projections of convex surfaces, on which no such walk goes in a circle.
/// Returns false, and stops short, if claim(cell) fails for the next one.
template <class Geometry, class Claim>
bool walk(const Geometry& geometry, const Complex<Geometry::corner_count>& complex,
          std::uint32_t site, std::uint32_t& cell, const Claim& claim) {
  constexpr std::uint32_t count = Geometry::corner_count;
  const auto pole_in = [&](std::uint32_t id) {
    const Corners<count>& corners = complex[id].corners;
    return Geometry::has_infinity ? std::ranges::find(corners, pole) - corners.begin() : count;
  };
  std::uint32_t entry = count;
  std::uint32_t exit = pole_in(cell);
  const auto find_exit = [&] {
    for (exit = 0; exit < count; ++exit) {
      if (exit != entry && geometry.is_beyond(complex[cell].corners, exit, site)) return true;
    }
    return false;
  };
  if (exit < count) {
    const std::uint32_t finite = complex[cell].across[exit].cell();
    if (!claim(complex[finite])) return false;
    cell = finite;
  }
  while (find_exit()) {
    const Side next = complex[cell].across[exit];
    if (!claim(complex[next.cell()])) return false;
    cell = next.cell();
    entry = next.corner();
    if (Geometry::has_infinity && complex[cell].corners[entry] == pole) break;
  }
  return true;
}

/// For each site, the number of the thread that holds it, or 0.
using Holders = std::vector<std::atomic<std::uint16_t>>;

enum class Outcome { inserted, hidden, blocked, out_of_room };

/// One thread's insertions. Beside other threads it enters or removes only cells of which it holds
/// every corner. Their neighbours then stay as they are, as each has two of those corners. It never
/// waits for a site, so there is no deadlock; and it holds on to its last cell, to walk on from
/// there.
template <class Geometry>
class alignas(128) Inserter {
 public:
  static constexpr std::size_t count = Geometry::corner_count;

  Inserter(const Geometry& geometry, Complex<count>& complex, std::uint16_t number)
      : geometry_(geometry), complex_(complex), cavity_(complex), number_(number) {}

  std::uint32_t last_cell() const { return cell_; }

  /// `holders` is null for a thread that is alone. False if another holds a corner of the cell.
  bool start_at(std::uint32_t cell, Holders* holders) {
    holders_ = holders;
    cell_ = cell;
    return claim(complex_[cell]);
  }

  void stop() {
    for (const std::uint32_t site : held_) release(site);
    held_.clear();
  }

  Outcome insert(std::uint32_t site) {
    const Outcome outcome = attempt(site);
    std::erase_if(held_, [&](std::uint32_t held) {
      if (contains(complex_[cell_].corners, held)) return false;
      release(held);
      return true;
    });
    return outcome;
  }

 private:
  using Cell = typename Complex<count>::Cell;

  [[gnu::flatten]] Outcome attempt(std::uint32_t site) {
    const auto claims = [&](const Cell& cell) { return claim(cell); };
    const auto test = [&](std::span<const std::uint32_t> cells, const auto& tell) {
      geometry_.test(complex_, cells, site, tell);
    };
    if (!walk(geometry_, complex_, site, cell_, claims)) return Outcome::blocked;
    if (geometry_.is_hidden(complex_, cell_, site)) return Outcome::hidden;
    if (!cavity_.dig(cell_, test, claims)) return Outcome::blocked;
    if (holders_ != nullptr) hold(site);
    const std::optional<std::uint32_t> made = cavity_.fill(site);
    if (!made) return Outcome::out_of_room;
    cell_ = *made;
    return Outcome::inserted;
  }

  bool claim(const Cell& cell) {
    if (holders_ == nullptr) return true;
    for (const std::uint32_t site : cell.corners) {
      if ((*holders_)[site].load(std::memory_order_relaxed) == number_) continue;
      // Infinity is in too many cells to be held, and two sides of a tetrahedron share more than
      // it.
      if ((site != pole || count <= 3) && !hold(site)) return false;
    }
    return true;
  }

  [[gnu::noinline]] bool hold(std::uint32_t site) {
    std::uint16_t nobody = 0;
    if (!(*holders_)[site].compare_exchange_strong(nobody, number_, std::memory_order_acquire))
      return false;
    held_.push_back(site);
    return true;
  }

  void release(std::uint32_t site) { (*holders_)[site].store(0, std::memory_order_release); }

  const Geometry& geometry_;
  Complex<count>& complex_;
  Cavity<count> cavity_;
  std::uint16_t number_;
  std::uint32_t cell_ = 0;
  Holders* holders_ = nullptr;
  std::vector<std::uint32_t> held_;
};

}  // namespace exact4::detail::insertion
