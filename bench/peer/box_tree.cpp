#include <bench/peer/box_tree.hpp>

#include <boost/geometry.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <utility>

#include <bench/peer/pruning.hpp>

namespace exact4::peer {
namespace {

namespace geometry = boost::geometry;
namespace nodes = geometry::index::detail::rtree;

constexpr std::size_t node_capacity = 16;
using Corner = geometry::model::point<double, 4, geometry::cs::cartesian>;
using BoostBox = geometry::model::box<Corner>;
using Entry = std::pair<BoostBox, std::uint32_t>;
using Rtree = geometry::index::rtree<Entry, geometry::index::linear<node_capacity>>;

// The tree's own queries can prune nodes only by Boost's geometries, and in no order. Its visitors
// can do both.
using View = nodes::utilities::view<Rtree>;
using Members = View::members_holder;

Corner to_corner(const Vector& vector) {
  Corner corner;
  corner.set<0>(vector[0]);
  corner.set<1>(vector[1]);
  corner.set<2>(vector[2]);
  corner.set<3>(vector[3]);
  return corner;
}

Vector to_vector(const Corner& corner) {
  return {corner.get<0>(), corner.get<1>(), corner.get<2>(), corner.get<3>()};
}

Box to_box(const BoostBox& box) {
  return {to_vector(box.min_corner()), to_vector(box.max_corner())};
}

Rtree bulk_load(const Shapes& objects) {
  const std::size_t width = 4 * objects.points_per_shape();
  std::vector<Entry> entries;
  entries.reserve(objects.size());
  for (std::size_t id = 0; id < objects.size(); ++id) {
    const Box box = Box::around(objects.to_doubles().subspan(id * width, width));
    entries.emplace_back(BoostBox(to_corner(box.low), to_corner(box.high)), id);
  }
  return Rtree(entries);
}

template <class Filter>
struct Collector : Members::visitor_const {
  Collector(const Filter& query, std::vector<std::uint32_t>& found) : filter(query), ids(found) {}

  void operator()(const Members::internal_node& node) {
    for (const auto& child : nodes::elements(node)) {
      if (filter.may_meet(to_box(child.first))) nodes::apply_visitor(*this, *child.second);
    }
  }

  void operator()(const Members::leaf& leaf) {
    for (const Entry& entry : nodes::elements(leaf)) {
      if (filter.may_meet(to_box(entry.first))) ids.push_back(entry.second);
    }
  }

  const Filter& filter;
  std::vector<std::uint32_t>& ids;
};

template <class Filter>
void collect(const Rtree& rtree, const Filter& filter, std::vector<std::uint32_t>& ids) {
  Collector<Filter> collector(filter, ids);
  View(rtree).apply_visitor(collector);
}

struct NearToFar : Members::visitor_const {
  NearToFar(std::span<const double> ray, const std::function<double(std::uint32_t)>& visitor)
      : filter(ray, HUGE_VAL), visit(visitor) {}

  void operator()(const Members::internal_node& node) {
    in_order(nodes::elements(node),
             [&](const auto& child) { nodes::apply_visitor(*this, *child); });
  }

  void operator()(const Members::leaf& leaf) {
    in_order(nodes::elements(leaf), [&](std::uint32_t id) { filter.limit = visit(id); });
  }

  template <class Elements, class Action>
  void in_order(const Elements& elements, const Action& action) {
    std::array<std::pair<double, std::size_t>, node_capacity + 1> entered;
    std::size_t count = 0;
    for (std::size_t i = 0; i < elements.size(); ++i) {
      double enter = 0;
      if (filter.may_meet(to_box(elements[i].first), enter)) entered[count++] = {enter, i};
    }
    std::sort(entered.begin(), entered.begin() + count);
    for (std::size_t i = 0; i < count && entered[i].first <= filter.limit; ++i) {
      action(elements[entered[i].second].second);
    }
  }

  PathFilter filter;
  const std::function<double(std::uint32_t)>& visit;
};

}  // namespace

struct BoxTree::Tree {
  explicit Tree(const Shapes& objects)
      : rtree(bulk_load(objects)),
        volume_per_object(to_box(rtree.bounds()).volume() / static_cast<double>(objects.size())) {}

  Rtree rtree;
  double volume_per_object;
};

BoxTree::BoxTree(const Shapes& objects) : tree_(std::make_unique<Tree>(objects)) {}

BoxTree::~BoxTree() = default;

void BoxTree::candidates(std::span<const double> simplex, std::vector<std::uint32_t>& ids) const {
  ids.clear();
  if (simplex.size() == 8) {
    collect(tree_->rtree, PathFilter(simplex, 1), ids);
  } else {
    const bool large = Box::around(simplex).volume() > tree_->volume_per_object;
    collect(tree_->rtree, SimplexFilter(simplex, large), ids);
  }
}

void BoxTree::near_to_far(std::span<const double> ray,
                          const std::function<double(std::uint32_t)>& visit) const {
  NearToFar visitor(ray, visit);
  View(tree_->rtree).apply_visitor(visitor);
}

}  // namespace exact4::peer
