#include <bench/peer/peer.hpp>

#include <CGAL/Gmpq.h>
#include <CGAL/determinant.h>

#include <cmath>
#include <sstream>
#include <stdexcept>
#include <utility>

#include <bench/peer/box_tree.hpp>
#include <bench/peer/degenerate.hpp>
#include <bench/peer/pair_test.hpp>

namespace exact4::peer {
namespace {

struct PointList {
  std::size_t size() const { return shapes.size(); }
  std::size_t vertices() const { return shapes.points_per_shape(); }
  const CgalPoint* operator[](std::size_t id) const { return &points[id * vertices()]; }
  std::span<const double> coordinates(std::size_t id) const {
    return shapes.to_doubles().subspan(4 * vertices() * id, 4 * vertices());
  }

  Shapes shapes;
  std::vector<CgalPoint> points;
};

struct QuotientHit {
  Id id;
  Parameter parameter;
};

template <int Q, int N>
std::vector<std::size_t> count_all(const BoxTree& tree, const PointList& objects,
                                   const PointList& queries) {
  std::vector<std::size_t> counts(queries.size());
  std::vector<Id> candidates;
  for (std::size_t query = 0; query < queries.size(); ++query) {
    tree.candidates(queries.coordinates(query), candidates);
    for (const Id id : candidates) {
      const Verdict verdict = PairTest<Q, N>(queries[query], objects[id]).simplices();
      if (verdict == Verdict::hit ||
          (verdict == Verdict::degenerate &&
           least_parameter(queries.coordinates(query), false, objects.coordinates(id)))) {
        ++counts[query];
      }
    }
  }
  return counts;
}

// For a ray that crosses the tetrahedron's hyperplane.
Parameter crossing(const CgalPoint* ray, const CgalPoint* tetrahedron) {
  using Row = std::array<CGAL::Mpzf, 4>;
  const auto edge = [](const CgalPoint& from, const CgalPoint& to) {
    Row row;
    for (int axis = 0; axis < 4; ++axis) row[axis] = CGAL::Mpzf(to[axis]) - CGAL::Mpzf(from[axis]);
    return row;
  };
  const Row u = edge(tetrahedron[0], tetrahedron[1]);
  const Row v = edge(tetrahedron[0], tetrahedron[2]);
  const Row w = edge(tetrahedron[0], tetrahedron[3]);
  const auto minor3 = [&](int i, int j, int k) {
    return CGAL::determinant(u[i], u[j], u[k], v[i], v[j], v[k], w[i], w[j], w[k]);
  };
  const Row minors{minor3(1, 2, 3), minor3(0, 2, 3), minor3(0, 1, 3), minor3(0, 1, 2)};
  const auto height = [&](const Row& row) {
    return minors[0] * row[0] - minors[1] * row[1] + minors[2] * row[2] - minors[3] * row[3];
  };
  return {height(edge(ray[0], tetrahedron[0])), height(edge(ray[0], ray[1]))};
}

std::optional<Parameter> entry(const PointList& rays, std::size_t ray, const PointList& tetrahedra,
                               Id id) {
  const Verdict verdict = PairTest<2, 4>(rays[ray], tetrahedra[id]).ray();
  if (verdict == Verdict::miss) return std::nullopt;
  if (verdict == Verdict::hit) return crossing(rays[ray], tetrahedra[id]);
  return least_parameter(rays.coordinates(ray), true, tetrahedra.coordinates(id));
}

Rational to_rational(const CGAL::Mpzf& value) {
  std::ostringstream text;
  text << static_cast<CGAL::Gmpq>(value);
  return Rational(text.str());
}

}  // namespace

struct Simplices::Points : PointList {};

struct Hits::Quotients {
  std::vector<std::optional<QuotientHit>> hits;
};

Simplices::Simplices(const Shapes& shapes) {
  if (!shapes.is_double()) throw std::invalid_argument("the peer takes only doubles");
  auto list = std::make_unique<Points>();
  list->shapes = shapes;
  const std::span<const double> x = shapes.to_doubles();
  for (std::size_t i = 0; i < x.size(); i += 4) {
    list->points.emplace_back(x[i], x[i + 1], x[i + 2], x[i + 3]);
  }
  points_ = std::move(list);
}

Simplices::~Simplices() = default;

std::vector<Sign> Simplices::orientations() const {
  const Kernel::Orientation_d orient;
  std::vector<Sign> signs(points_->size());
  const CgalPoint* first = points_->points.data();
  for (Sign& sign : signs) {
    sign = static_cast<Sign>(static_cast<int>(orient(first, first + 5)));
    first += 5;
  }
  return signs;
}

std::vector<std::optional<Hit>> Hits::converted() const {
  std::vector<std::optional<Hit>> hits;
  for (const auto& hit : quotients_->hits) {
    hits.emplace_back();
    if (!hit) continue;
    hits.back() = Hit{hit->id, to_rational(hit->parameter.numerator()) /
                                   to_rational(hit->parameter.denominator())};
  }
  return hits;
}

Searcher::Searcher(const Shapes& objects)
    : objects_(objects), tree_(std::make_unique<BoxTree>(objects)) {}

Searcher::~Searcher() = default;

std::vector<std::size_t> Searcher::count(const Simplices& queries) const {
  const PointList& objects = *objects_.points_;
  const PointList& list = *queries.points_;
  const std::pair<int, int> sizes(list.vertices(), objects.vertices());
  if (sizes == std::pair(2, 4)) return count_all<2, 4>(*tree_, objects, list);
  if (sizes == std::pair(3, 3)) return count_all<3, 3>(*tree_, objects, list);
  if (sizes == std::pair(3, 4)) return count_all<3, 4>(*tree_, objects, list);
  if (sizes == std::pair(4, 2)) return count_all<4, 2>(*tree_, objects, list);
  if (sizes == std::pair(4, 3)) return count_all<4, 3>(*tree_, objects, list);
  if (sizes == std::pair(4, 4)) return count_all<4, 4>(*tree_, objects, list);
  throw std::invalid_argument("the peer has no test for these simplices");
}

Hits Searcher::first_hits(const Simplices& rays) const {
  const PointList& list = *rays.points_;
  auto found = std::make_shared<Hits::Quotients>();
  found->hits.resize(list.size());
  std::size_t ray = 0;
  double limit = 0;
  const std::function<double(Id)> visit = [&](Id id) {
    std::optional<Parameter> t = entry(list, ray, *objects_.points_, id);
    if (!t) return limit;
    std::optional<QuotientHit>& best = found->hits[ray];
    const auto order = best ? CGAL::compare(*t, best->parameter) : CGAL::SMALLER;
    if (order == CGAL::SMALLER || (order == CGAL::EQUAL && id < best->id)) {
      limit = CGAL::to_double(t->numerator()) / CGAL::to_double(t->denominator()) * (1 + 1e-12);
      best = QuotientHit{id, std::move(*t)};
    }
    return limit;
  };
  for (; ray < list.size(); ++ray) {
    limit = HUGE_VAL;
    tree_->near_to_far(list.coordinates(ray), visit);
  }
  Hits hits;
  hits.quotients_ = std::move(found);
  return hits;
}

}  // namespace exact4::peer
