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

struct QueryFilters {
  QueryFilters(const Scan& scan, const ShapeView& query)
      : pairs(scan.frame, query, scan.object_points),
        boxes(scan.frame, query),
        shadow(scan.frame, query, scan.object_points) {
    // Hyperplanes pay only where the pair filter leaves much undecided.
    if (query.size + scan.object_points > 6) boxes.tighten(scan.frame, query);
  }

  PairFilter pairs;
  BoxFilter boxes;
  Shadow shadow;
};

HWY_INLINE void scan_tile(const Scan& scan, std::size_t first, QueryFilters& filters,
                          Search& search) {
  constexpr std::size_t width = Scan::width;
  const std::size_t count = std::min(tile_size, scan.boxes.count() - first);
  const std::size_t blocks = blocks_for(count, width);
  search.work.filtered_pairs += count;

  const Verdicts verdicts =
      classify<width>(filters.pairs, scan.features.block(first / width), blocks);
  std::uint64_t possible = first_lanes(count) & ~(verdicts.hits | verdicts.misses);
  if (possible != 0) {
    if (search.wants_order()) filters.boxes.shorten(search.horizon());
    std::uint64_t left = 0;
    for (std::size_t block = 0; block < blocks; ++block) {
      const std::size_t index = first / width + block;
      const std::uint64_t near = boxes_near<width>(filters.boxes, scan.boxes.block(index));
      left |= filters.shadow.sift<width>(near & (possible >> (block * width)),
                                         scan.features.block(index), search.horizon())
              << (block * width);
    }
    possible = left;
  }
  // Each hit that might be the first is placed along the path, which costs like a test.
  if (search.wants_order())
    search.work.single_pairs += std::popcount(verdicts.hits & first_lanes(count));
  search.take(verdicts.hits & first_lanes(count), possible,
              [first](int lane) { return static_cast<Id>(first + lane); });
}

void scan_all(const Scan& scan, std::span<Search> searches) {
  std::vector<QueryFilters> filters;
  filters.reserve(searches.size());
  for (const Search& search : searches) filters.emplace_back(scan, search.query());
  bool all_done = false;
  for (std::size_t first = 0; first < scan.boxes.count() && !all_done; first += tile_size) {
    all_done = true;
    for (std::size_t i = 0; i < searches.size(); ++i) {
      if (searches[i].done()) continue;
      all_done = false;
      if (first + tile_size <= searches[i].first_wanted()) continue;
      scan_tile(scan, first, filters[i], searches[i]);
    }
  }
}

}  // namespace exact4::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace exact4::detail {

HWY_EXPORT(scan_all);

Scan::Scan(const Shapes& objects)
    : frame(FilterFrame::fitted_to(objects)),
      object_points(objects.points_per_shape()),
      boxes(objects.size()),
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
