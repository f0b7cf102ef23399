#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include <exact4/algebra/polynomial.hpp>
#include <exact4/device/device.hpp>
#include <exact4/kernel/progress.hpp>
#include <exact4/kernel/shapes.hpp>
#include <exact4/predicates/contact.hpp>

namespace exact4 {
namespace detail {
class Searcher;
}
struct Mesh;

/// An object's position among the shapes given to an Index.
using Id = std::uint32_t;

/// How an Index searches. The answers are the same with every engine.
enum class Engine {
  automatic,   ///< Whichever a sample of the objects and the queries shows to be cheapest.
  scan,        ///< Every pair, in vectorised blocks.
  bvh,         ///< A hierarchy of boxes.
  multilevel,  ///< A level of trees for each sign condition of the pair test.
  partition,   ///< Cells of space, cut by polynomials, with wide tetrahedra kept as hyperplanes.
};

/// "auto", "scan", "bvh", "multilevel" or "partition".
std::string_view engine_name(Engine engine);
/// Those names, "auto" first.
std::vector<std::string_view> engine_names();
/// The inverse of engine_name. Throws ArgumentError, listing the names, for any other text.
Engine engine_from_name(std::string_view name);

struct IndexOptions {
  Engine engine = Engine::automatic;
  /// The most threads that the build and each batch use; 0 means all.
  unsigned threads = 0;
  /// How many queries will come, for weighing an engine's build against its speed. If 0, the
  /// batches so far are counted, and a single query is taken as the first of very many.
  std::size_t expected_queries = 0;
  /// A sample of the queries, for the engines that fit their cells to them. If it is empty, those
  /// engines are built when the first queries come, and fitted to them.
  Shapes typical_queries = {};
  /// The storage parameter s / n, at least 1: such an engine may take this many times the memory of
  /// its smallest form. 0 chooses it from the numbers of objects and queries.
  double storage = 0;
  /// `storage` is lowered as far as it takes to keep within this, but not below 1.
  std::size_t max_bytes = std::size_t{1} << 30;
  /// For `partition`: the largest degree of a cutting polynomial that it fits, from 1 to 4.
  int degree = 1;
  /// For `partition`: its first cuts, in x, y, z and w, of degrees from 1 to 8. Each irreducible
  /// factor, of at most 12 in all, makes one level. With cuts or a degree above 1, `automatic`
  /// means `partition`.
  std::vector<Polynomial> cuts = {};
  /// The GPU has `scan` and `bvh`, for simplices and rays amid simplices. Other shapes, and
  /// nearest(), stay on the processor.
  Device device = Device::automatic;

  /// Sets `expected_queries` and `typical_queries` for these queries, copying only a sample.
  void expect(const Shapes& queries);
  /// Throws the ArgumentError that an Index would, for an option out of range.
  void validate() const;
};

/// Where a segment or ray a + t (b - a) first meets an object: the least t, and the least id there.
struct Hit {
  Id id = 0;
  Rational parameter;

  friend bool operator==(const Hit&, const Hit&) = default;
};

/// The least id at the least distance from a point, and that object's closest point.
struct Nearest {
  Id id = 0;
  Rational squared_distance;
  Point point;

  friend bool operator==(const Nearest&, const Nearest&) = default;
};

/// An index's work so far.
struct Statistics {
  /// The engine that ran last; `automatic` while none has been chosen. It differs from a named
  /// engine if that had to hand the queries on.
  Engine engine = Engine::automatic;
  /// That engine's storage parameter; 0 if it has none.
  double storage = 0;
  /// Time spent in sampling and building.
  double build_seconds = 0;
  /// Memory beyond the objects themselves.
  std::size_t index_bytes = 0;
  std::uint64_t nodes_visited = 0;
  /// Pairs of a query and an object that were looked at, if only by a vector filter.
  std::uint64_t pair_tests = 0;
  /// Pair tests that needed integer arithmetic.
  std::uint64_t exact_fallbacks = 0;
  /// Queries that lay in the zero set of a cutting polynomial. The scan and the BVH have no cuts.
  std::uint64_t zero_set_queries = 0;
  /// Queries that lay outside the engine's cells, and that it gave to a scan.
  std::uint64_t scanned_queries = 0;
  /// How often building has put an object or a query in a cell, trials on samples included.
  /// With the nodes and the pair tests, that is all the work.
  std::uint64_t objects_placed = 0;
  /// Where the last search ran.
  Device device = Device::cpu;
};

/// Exact intersection queries amid fixed objects. Objects and queries may be shapes of any kind.
/// All methods are safe to call from many threads at once. Copies share the one structure.
class Index {
 public:
  /// A named engine is built here, unless it waits for queries, as `automatic` does.
  /// Throws LimitError for more than 2^31 objects, MemoryLimitError for cuts whose cells exceed
  /// `max_bytes`, and ArgumentError for an option out of range.
  explicit Index(Shapes objects, const IndexOptions& options = {});
  explicit Index(const Mesh& mesh, const IndexOptions& options = {});
  /// Copies x, y, z, w of each vertex of each simplex. Throws ArgumentError as Shapes does.
  Index(std::span<const double> coordinates, std::size_t points_per_simplex,
        const IndexOptions& options = {});
  /// Takes x, y, z, w of each vertex, and simplex after simplex the numbers of its vertices.
  /// Throws ArgumentError for NaN, infinity, a missing vertex, or an incomplete vertex or simplex.
  Index(std::span<const double> vertices, std::span<const std::uint32_t> corners,
        std::size_t corners_per_simplex, const IndexOptions& options = {});
  // Moving copies, so that no index is ever left empty.
  Index(const Index&) = default;
  Index& operator=(const Index&) = default;

  const Shapes& objects() const& noexcept;
  Shapes objects() const&& { return objects(); }
  Statistics statistics() const;

  /// Whether the query meets any object.
  bool detect(const Shape& query) const;
  std::size_t count(const Shape& query) const;
  /// The ids of the objects that it meets, ascending.
  std::vector<Id> report(const Shape& query) const;
  /// Throws ArgumentError unless `path` is a segment or a ray.
  std::optional<Hit> first_hit(const Shape& path) const;
  /// The connected pieces of the path that lie in objects, in order; so a face that several objects
  /// share counts once. Throws ArgumentError unless `path` is a segment or a ray.
  std::vector<Contact> all_hits(const Shape& path) const;
  /// Nothing if there are no objects. Throws ArgumentError unless they are simplices. It goes by a
  /// tree of boxes, whatever the engine.
  std::optional<Nearest> nearest(const Point& point) const;

  // Batches: one answer for each query, computed in parallel.
  std::vector<bool> detect(const Shapes& queries, const Progress& progress = {}) const;
  std::vector<std::size_t> count(const Shapes& queries, const Progress& progress = {}) const;
  std::vector<std::vector<Id>> report(const Shapes& queries, const Progress& progress = {}) const;
  std::vector<std::optional<Hit>> first_hit(const Shapes& paths,
                                            const Progress& progress = {}) const;
  std::vector<std::vector<Contact>> all_hits(const Shapes& paths,
                                             const Progress& progress = {}) const;
  /// Throws ArgumentError unless the queries are points.
  std::vector<std::optional<Nearest>> nearest(const Shapes& points,
                                              const Progress& progress = {}) const;

  // For queries that are on the GPU: a byte or a std::uint64_t for each, which stays there. These
  // throw ArgumentError unless the index has Device::gpu, and the GPU serves such shapes.
  GpuMemory detect_on_gpu(const GpuShapes& queries, const Progress& progress = {}) const;
  GpuMemory count_on_gpu(const GpuShapes& queries, const Progress& progress = {}) const;

 private:
  friend class Pairs;
  std::shared_ptr<const detail::Searcher> searcher_;
};

}  // namespace exact4
