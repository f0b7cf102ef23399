#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <memory>
#include <optional>

#include <exact4/kernel/detail/memory_cap.hpp>
#include <exact4/kernel/detail/pages.hpp>
#include <exact4/meshes/detail/insertion/sites.hpp>

namespace exact4::detail::insertion {

/// The facet of a cell that lies opposite one of its corners, in one word.
class Side {
 public:
  Side() = default;
  Side(std::uint32_t cell, std::uint32_t corner) : bits_(cell << 3 | corner) {}
  static Side from_bits(std::uint32_t bits) { return {bits >> 3, bits & 7}; }

  std::uint32_t cell() const { return bits_ >> 3; }
  std::uint32_t corner() const { return bits_ & 7; }
  std::uint32_t bits() const { return bits_; }

 private:
  std::uint32_t bits_;
};

/// Simplices of `Count` sites that close up into a sphere, all oriented alike.
template <std::size_t Count>
class Complex {
 public:
  struct Cell {
    Corners<Count> corners;
    /// For each side, the same facet as the neighbour has it.
    std::array<Side, Count> across;
  };
  // The bits of a cell's mark.
  static constexpr std::uint8_t tested = 1;
  static constexpr std::uint8_t gone = 2;

  /// The boundary of a simplex. The first cell lacks its first corner, and has the others in order.
  Complex(const Corners<Count + 1>& simplex, std::size_t max_bytes) : max_bytes_(max_bytes) {
    while (capacity_ <= Count) grow();
    size_ = Count + 1;
    // Cell k has the corner 0 in the place of the corner k. That reverses it, so two change places.
    const auto place = [](std::uint32_t cell, std::uint32_t corner) {
      const std::uint32_t plain = (corner == 0 ? cell : corner) - 1;
      return cell > 0 && plain < 2 ? 1 - plain : plain;
    };
    for (std::uint32_t cell = 0; cell <= Count; ++cell) {
      marks_[cell] = 0;
      for (std::uint32_t corner = 0; corner <= Count; ++corner) {
        if (corner == cell) continue;
        const std::uint32_t neighbour = corner, its_corner = cell;
        cells_[cell].corners[place(cell, corner)] = simplex[corner];
        cells_[cell].across[place(cell, corner)] = {neighbour, place(neighbour, its_corner)};
      }
    }
  }

  /// Cells that are gone included.
  std::size_t size() const { return size_.load(std::memory_order_relaxed); }
  const Cell& operator[](std::size_t cell) const { return cells_[cell]; }
  bool is_gone(std::size_t cell) const { return (marks_[cell] & gone) != 0; }
  Cell* cells() { return cells_.get(); }
  std::uint8_t* marks() { return marks_.get(); }

  /// Any thread may take cells. Returns the first, or nothing if the complex must grow.
  std::optional<std::uint32_t> take(std::size_t count) {
    std::size_t first = size();
    do {
      if (first + count > capacity_) return std::nullopt;
    } while (!size_.compare_exchange_weak(first, first + count, std::memory_order_relaxed));
    std::fill_n(&marks_[first], count, gone);
    return first;
  }

  /// As far as the limits allow. Memory that is not written costs nothing.
  void reserve(std::size_t count) {
    count = std::min({count, max_bytes_ / bytes_per_cell, most_cells});
    if (count <= capacity_) return;
    enlarge(cells_, count);
    enlarge(marks_, count);
    capacity_ = count;
  }

  void grow() {
    const std::size_t before = capacity_;
    reserve(2 * capacity_ + 1024);
    if (capacity_ > before) return;
    if (capacity_ == most_cells) throw LimitError("a mesh must have fewer than 2^29 simplices");
    fail_at_memory_cap(max_bytes_);
  }

 private:
  static constexpr std::size_t most_cells = std::size_t{1} << 29;
  /// The cells and a copy, while they grow; that leaves room for the result too.
  static constexpr std::size_t bytes_per_cell = 2 * (sizeof(Cell) + 1);

  template <class Item>
  void enlarge(std::unique_ptr<Item[]>& items, std::size_t count) const {
    auto larger = std::make_unique_for_overwrite<Item[]>(count);
    prefer_huge_pages(larger.get(), count * sizeof(Item));
    std::copy_n(items.get(), size(), larger.get());
    items = std::move(larger);
  }

  std::size_t max_bytes_;
  std::size_t capacity_ = 0;
  std::unique_ptr<Cell[]> cells_;
  std::unique_ptr<std::uint8_t[]> marks_;
  std::atomic<std::size_t> size_ = 0;
};

}  // namespace exact4::detail::insertion
