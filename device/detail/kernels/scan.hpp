#pragma once

#include <exact4/device/detail/kernels/search.hpp>

// Every query against every object. A thread takes a slab of the objects, and its neighbours read
// the same ones with it.
namespace exact4::detail::gpu {

struct Slabs {
  EXACT4_ON_GPU Word start(std::size_t slab) const { return static_cast<Word>(slab * length); }
  EXACT4_ON_GPU Word end(std::size_t slab) const {
    return static_cast<Word>(std::min<std::size_t>((slab + 1) * length, object_count));
  }

  Word query_count;
  Word object_count;
  std::size_t length;
};

/// One thread for each query and each slab.
struct ScanByBoxes {
  static constexpr int group = 1;

  EXACT4_ON_GPU void operator()(std::size_t thread) const {
    const auto query = static_cast<Word>(thread % slabs.query_count);
    const std::size_t slab = thread / slabs.query_count;
    const Probe<double> probe(job.queries[query], job.queries.points, job.is_ray);
    const Word start = std::max(slabs.start(slab), job.first_wanted(query));
    Word object = start;
    for (; object < slabs.end(slab); ++object) {
      if (probe.meets(box_round(job.objects[object], job.objects.points)) &&
          !job.outbox.post({query, object, SearchJob::open}))
        break;
    }
    job.outbox.count_work(thread, 0, object - start);
  }

  SearchJob job;
  Slabs slabs;
};

/// One thread for each group of queries and each slab. It takes the floats of
/// predicates/detail/pair_filter.hpp, for objects of 2, 3 or 4 points and queries that make 6.
template <int Points>
struct Scan {
  static constexpr int whole = Points == 4 ? 5 : 10;
  static constexpr int facet = Points == 2 ? 5 : 10;
  /// How many queries a thread keeps in its registers.
  static constexpr int group = Points == 4 ? 4 : 2;
  /// The whole, and then each facet; padded, for loads of four.
  struct alignas(16) ObjectFloats {
    std::array<float, (whole + Points * facet + 3) / 4 * 4> numbers;
  };
  /// The row for the facets, and then those for the whole.
  using QueryFloats = std::array<float, facet + (6 - Points) * whole>;

  EXACT4_ON_GPU void operator()(std::size_t thread) const {
    const std::size_t groups = (slabs.query_count - 1) / group + 1;
    const auto first = static_cast<Word>(thread % groups * group);
    const Word start = std::max(slabs.start(thread / groups), job.first_wanted(first));
    const Word end = slabs.end(thread / groups);
    std::array<QueryFloats, group> rows;
    std::array<Word, group> wanted;
    std::array<Word, group> hits{};
    Count tests = 0;
    EXACT4_UNROLL
    for (int k = 0; k < group; ++k) {
      const bool exists = first + k < slabs.query_count;
      rows[k] = query_floats[exists ? first + k : first];
      wanted[k] = exists ? std::max(start, job.first_wanted(first + k)) : end;
      tests += end - std::min(end, wanted[k]);
    }

    const bool only_counts = job.aim <= SearchJob::number;
    for (Word object = start; object < end; ++object) {
      const ObjectFloats floats = object_floats[object];
      unsigned listed = 0;
      unsigned proved = 0;
      EXACT4_UNROLL
      for (int k = 0; k < group; ++k) {
        const auto [least, most] = products(floats, rows[k]);
        const bool is_hit = object >= wanted[k] && std::fmax(least, -most) > error;
        const bool is_miss = object < wanted[k] || std::fmax(least, -most) < -error;
        hits[k] += is_hit ? 1 : 0;
        proved |= is_hit ? 1U << k : 0;
        listed |= is_miss ? 0 : 1U << k;
      }
      if (only_counts) listed ^= proved;
      // A first hit is yet to get its time.
      const auto found_at = [&](int k) {
        const bool is_done = (proved >> k & 1) != 0 && job.aim == SearchJob::all;
        return Found{first + k, object, is_done ? SearchJob::meets : SearchJob::open};
      };
      if (!job.outbox.post_each(listed, found_at)) break;
    }
    EXACT4_UNROLL
    for (int k = 0; k < group; ++k) {
      if (only_counts && hits[k] != 0) add_atomically(job.proved + first + k, hits[k]);
    }
    job.outbox.count_work(thread, 0, tests);
  }

  /// The least and the greatest of the six. A pair meets just if they all have one sign.
  EXACT4_ON_GPU static std::array<float, 2> products(const ObjectFloats& object,
                                                     const QueryFloats& query) {
    std::array<float, 2> range{};
    EXACT4_UNROLL
    for (int row = 0; row < 6; ++row) {
      const bool is_facet = row < Points;
      const int own = is_facet ? whole + row * facet : 0;
      const int other = is_facet ? 0 : facet + (row - Points) * whole;
      float product = 0;
      EXACT4_UNROLL
      for (int i = 0; i < (is_facet ? facet : whole); ++i)
        product = std::fma(object.numbers[own + i], query[other + i], product);
      range[0] = row == 0 ? product : std::fmin(range[0], product);
      range[1] = row == 0 ? product : std::fmax(range[1], product);
    }
    return range;
  }

  SearchJob job;
  Slabs slabs;
  const ObjectFloats* object_floats;
  const QueryFloats* query_floats;
  /// Of a product.
  float error;
};

using ScanSegments = Scan<2>;
using ScanTriangles = Scan<3>;
using ScanTetrahedra = Scan<4>;

}  // namespace exact4::detail::gpu
