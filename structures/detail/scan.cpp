// The scan: every pair goes through the vector filter. Queries take turns on one tile of objects at
// a time, so that the tile stays in the first-level cache.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "exact4/structures/detail/scan.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include <algorithm>
#include <bit>
#include <vector>

#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/predicates/detail/box_filter-inl.hpp>
#include <exact4/predicates/detail/pair_filter-inl.hpp>
#include <exact4/structures/detail/engine.hpp>
#include <exact4/structures/detail/scan.hpp>

HWY_BEFORE_NAMESPACE();
namespace exact4::detail::HWY_NAMESPACE {

constexpr std::size_t tile_size = 64;

HWY_INLINE void scan_tile(const Scan& scan, std::size_t first, const PairFilter& pair_filter,
                          BoxFilter& box_filter, Search& search) {
  constexpr std::size_t width = Scan::width;
  const std::size_t count = std::min(tile_size, scan.boxes.count() - first);
  const std::size_t blocks = blocks_for(count, width);
  search.work.filtered_pairs += count;

  const Verdicts verdicts =
      classify<width>(pair_filter, scan.features.block(first / width), blocks);
  std::uint64_t possible = first_lanes(count) & ~(verdicts.hits | verdicts.misses);
  if (possible != 0) {
    if (search.wants_order()) box_filter.shorten(search.horizon());
    std::uint64_t near = 0;
    for (std::size_t block = 0; block < blocks; ++block) {
      near |= boxes_near<width>(box_filter, scan.boxes.block(first / width + block))
              << (block * width);
    }
    possible &= near;
  }
  // Each hit that might be the first is placed along the path, which costs like a test.
  if (search.wants_order())
    search.work.single_pairs += std::popcount(verdicts.hits & first_lanes(count));
  search.take(verdicts.hits & first_lanes(count), possible,
              [first](int lane) { return static_cast<Id>(first + lane); });
}

void scan_all(const Scan& scan, std::span<Search> searches) {
  std::vector<PairFilter> pair_filters;
  std::vector<BoxFilter> box_filters;
  pair_filters.reserve(searches.size());
  box_filters.reserve(searches.size());
  for (const Search& search : searches) {
    pair_filters.emplace_back(scan.frame, search.query(), scan.object_points);
    box_filters.emplace_back(scan.frame, search.query());
    // Hyperplanes pay only where the pair filter leaves much undecided.
    if (search.query().size + scan.object_points > 6) {
      box_filters.back().tighten(scan.frame, search.query());
    }
  }
  bool all_done = false;
  for (std::size_t first = 0; first < scan.boxes.count() && !all_done; first += tile_size) {
    all_done = true;
    for (std::size_t i = 0; i < searches.size(); ++i) {
      if (searches[i].done()) continue;
      all_done = false;
      if (first + tile_size <= searches[i].first_wanted()) continue;
      scan_tile(scan, first, pair_filters[i], box_filters[i], searches[i]);
    }
  }
}

}  // namespace exact4::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace exact4::detail {

HWY_EXPORT(scan_all);

Scan::Scan(const Shapes& objects)
    : frame(Frame::fitted_to(objects)),
      object_points(objects.points_per_shape()),
      boxes(objects.size(), width),
      features(frame, objects, {}, width) {
  parallel_for(objects.size(), 1 << 14, [&](std::size_t first, std::size_t last) {
    for (std::size_t id = first; id < last; ++id)
      boxes.set(id, bounding_box(frame, view(objects, id)));
  });
}

void Scan::search(std::span<Search> searches) const {
  HWY_DYNAMIC_DISPATCH(scan_all)(*this, searches);
}

std::unique_ptr<SearchEngine> build_scan(const Shapes& objects, const IndexOptions& /*options*/) {
  return std::make_unique<Scan>(objects);
}

}  // namespace exact4::detail
#endif
