#include <exact4/structures/index.hpp>

#include <string>
#include <utility>

#include <exact4/kernel/error.hpp>
#include <exact4/kernel/mesh.hpp>
#include <exact4/structures/detail/engine.hpp>
#include <exact4/structures/detail/options.hpp>
#include <exact4/structures/detail/sample.hpp>
#include <exact4/structures/detail/searcher.hpp>

namespace exact4 {
namespace {

using detail::Goal;
using detail::Search;
using detail::Searcher;

// Each mode is a goal for the search, and a way to read the answer off it.
struct Detect {
  static constexpr Goal goal = Goal::detect;
  // Not bool, since threads write neighbouring answers.
  static char answer(Search& search) { return search.count() > 0 ? 1 : 0; }
};

struct Count {
  static constexpr Goal goal = Goal::count;
  static std::size_t answer(Search& search) { return search.count(); }
};

struct Report {
  static constexpr Goal goal = Goal::report;
  static std::vector<Id> answer(Search& search) { return search.take_ids(); }
};

struct First {
  static constexpr Goal goal = Goal::first_hit;
  static std::optional<Hit> answer(Search& search) { return search.first_hit(); }
};

struct AllHits {
  static constexpr Goal goal = Goal::report;
  static std::vector<Contact> answer(Search& search) { return search.take_contacts(); }
};

template <class Mode>
using Answer = decltype(Mode::answer(std::declval<Search&>()));

template <class Mode>
Answer<Mode> ask(const Searcher& searcher, const Shape& query) {
  Answer<Mode> answer{};
  searcher.run(detail::view(query), {Mode::goal}, [&](std::size_t /*index*/, Search& search) {
    answer = Mode::answer(search);
    return true;
  });
  return answer;
}

template <class Mode>
std::vector<Answer<Mode>> ask(const Searcher& searcher, const Shapes& queries,
                              const Progress& progress) {
  std::vector<Answer<Mode>> answers(queries.size());
  searcher.run(queries, {Mode::goal}, progress, [&](std::size_t index, Search& search) {
    answers[index] = Mode::answer(search);
    return true;
  });
  return answers;
}

void require_paths(const Shapes& paths) {
  if (!paths.empty()) detail::require_path(paths.kind(), paths.points_per_shape());
}

Mesh mesh_of(std::span<const double> vertices, std::span<const std::uint32_t> corners,
             std::size_t corners_per_simplex) {
  if (vertices.size() % 4 != 0) {
    throw ArgumentError(std::to_string(vertices.size()) +
                        " coordinates do not make vertices of 4 each");
  }
  Mesh mesh{{}, corners_per_simplex, {corners.begin(), corners.end()}};
  mesh.vertices.reserve(vertices.size() / 4);
  for (std::size_t at = 0; at < vertices.size(); at += 4)
    mesh.vertices.emplace_back(vertices[at], vertices[at + 1], vertices[at + 2], vertices[at + 3]);
  return mesh;
}

}  // namespace

std::vector<std::string_view> engine_names() {
  std::vector names{engine_name(Engine::automatic)};
  for (const detail::EngineType& type : detail::engine_types()) names.push_back(type.name);
  return names;
}

void IndexOptions::expect(const Shapes& queries) {
  expected_queries = queries.size();
  typical_queries = detail::sample(queries, detail::typical_query_count);
}

void IndexOptions::validate() const { detail::checked_options(*this); }

Index::Index(Shapes objects, const IndexOptions& options)
    : searcher_(std::make_shared<const Searcher>(std::move(objects), options)) {}

Index::Index(const Mesh& mesh, const IndexOptions& options) : Index(to_shapes(mesh), options) {}

Index::Index(std::span<const double> coordinates, std::size_t points_per_simplex,
             const IndexOptions& options)
    : Index(Shapes(points_per_simplex, {coordinates.begin(), coordinates.end()}), options) {}

Index::Index(std::span<const double> vertices, std::span<const std::uint32_t> corners,
             std::size_t corners_per_simplex, const IndexOptions& options)
    : Index(mesh_of(vertices, corners, corners_per_simplex), options) {}

const Shapes& Index::objects() const& noexcept { return searcher_->objects(); }

Statistics Index::statistics() const { return searcher_->statistics(); }

bool Index::detect(const Shape& query) const { return ask<Detect>(*searcher_, query) != 0; }

std::size_t Index::count(const Shape& query) const { return ask<Count>(*searcher_, query); }

std::vector<Id> Index::report(const Shape& query) const { return ask<Report>(*searcher_, query); }

std::optional<Hit> Index::first_hit(const Shape& path) const {
  detail::require_path(path.kind(), path.point_count());
  return ask<First>(*searcher_, path);
}

std::vector<Contact> Index::all_hits(const Shape& path) const {
  detail::require_path(path.kind(), path.point_count());
  return ask<AllHits>(*searcher_, path);
}

std::optional<Nearest> Index::nearest(const Point& point) const {
  return std::move(nearest(Shapes{point})[0]);
}

std::vector<std::optional<Nearest>> Index::nearest(const Shapes& points,
                                                   const Progress& progress) const {
  if (!objects().empty() && objects().kind() != ShapeKind::simplex) {
    throw ArgumentError("distances are taken only to simplices");
  }
  if (!points.empty() && points.points_per_shape() != 1) {
    throw ArgumentError("only a point has a nearest object");
  }
  return searcher_->nearest(points, progress);
}

std::vector<bool> Index::detect(const Shapes& queries, const Progress& progress) const {
  const std::vector<char> answers = ask<Detect>(*searcher_, queries, progress);
  return {answers.begin(), answers.end()};
}

std::vector<std::size_t> Index::count(const Shapes& queries, const Progress& progress) const {
  return ask<Count>(*searcher_, queries, progress);
}

GpuMemory Index::detect_on_gpu(const GpuShapes& queries, const Progress& progress) const {
  return searcher_->count_on_gpu(queries, Goal::detect, progress);
}

GpuMemory Index::count_on_gpu(const GpuShapes& queries, const Progress& progress) const {
  return searcher_->count_on_gpu(queries, Goal::count, progress);
}

std::vector<std::vector<Id>> Index::report(const Shapes& queries, const Progress& progress) const {
  return ask<Report>(*searcher_, queries, progress);
}

std::vector<std::optional<Hit>> Index::first_hit(const Shapes& paths,
                                                 const Progress& progress) const {
  require_paths(paths);
  return ask<First>(*searcher_, paths, progress);
}

std::vector<std::vector<Contact>> Index::all_hits(const Shapes& paths,
                                                  const Progress& progress) const {
  require_paths(paths);
  return ask<AllHits>(*searcher_, paths, progress);
}

}  // namespace exact4
