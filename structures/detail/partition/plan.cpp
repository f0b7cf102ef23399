// The pilot run: a k-d tree over a sample of the objects, and a model of what its levels cost.
#include <exact4/structures/detail/partition/plan.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include <exact4/structures/detail/partition/kd_builder.hpp>
#include <exact4/structures/detail/sample.hpp>

namespace exact4::detail::partition {
namespace {

constexpr int max_depth = 24;
constexpr std::size_t followed_queries = 128;

// Nanoseconds for one object: to prepare it, to pass it through a cut, to pack it into a list, and
// to test it against a piece.
struct Prices {
  double describe;
  double divide;
  double store;
  double scan;
};
constexpr Prices thick_prices{450, 120, 300, 1.4};
constexpr Prices thin_prices{220, 10, 60, 2.4};
constexpr Prices flat_prices{180, 50, 60, 2.4};
constexpr double store_wide_price = 250;
constexpr double scan_plane_price = 0.5;
constexpr double scan_cached_row_price = 0.27;
constexpr double scan_cached_flat_price = 0.12;
constexpr double build_cell_price = 3000;
constexpr double visit_cell_price = 25;
constexpr double visit_list_price = 150;
constexpr double query_price = 400;

const Prices& prices_of(ObjectClass object_class) {
  return object_class == ObjectClass::thick  ? thick_prices
         : object_class == ObjectClass::thin ? thin_prices
                                             : flat_prices;
}

/// The costs of the cells of one level.
struct LevelCosts {
  double wide_build = 0;
  double wide_query = 0;
  /// These two apply if the level is the last, and `divide` if it is not.
  double narrow_build = 0;
  double narrow_query = 0;
  double divide = 0;
};

/// How much the hyperplanes differ in direction, against how much in place: 0 if they are parallel,
/// and at most 1.
double tilt_of(const PreparedObjects& prepared) {
  const auto unit_plane = [&](Id id) {
    std::array<float, 5> plane = prepared.hyperplane(id);
    const float length =
        std::sqrt(std::inner_product(plane.begin(), plane.end() - 1, plane.begin(), 1e-12F));
    for (float& coefficient : plane) coefficient /= length;
    return plane;
  };
  double turned = 0;
  double shifted = 0;
  const auto half = static_cast<Id>(prepared.size() / 2);
  for (Id id = 0; id < half; ++id) {
    if (prepared.class_of(id) != ObjectClass::thick ||
        prepared.class_of(id + half) != ObjectClass::thick)
      continue;
    const std::array<float, 5> one = unit_plane(id);
    const std::array<float, 5> other = unit_plane(id + half);
    const float sign =
        std::copysign(1.0F, std::inner_product(one.begin(), one.end() - 1, other.begin(), 0.0F));
    for (int axis = 0; axis < 4; ++axis) turned += std::abs(one[axis] - sign * other[axis]) / 3;
    shifted += std::min(1.0F, std::abs(one[4] - sign * other[4]));
  }
  return turned < shifted ? turned / shifted : 1;
}

/// Grows the tree of the sample, and keeps the pieces that some typical queries have in each cell.
class Pilot {
 public:
  Pilot(const Shapes& objects, const Domain& domain, const Shapes& queries, double batch)
      : batch_(batch),
        sample_(sample(objects, std::clamp<std::size_t>(objects.size() / 256, 128, 2048))),
        weight_(static_cast<double>(objects.size()) / static_cast<double>(sample_.size())),
        prepared_(sample_, domain.frame()),
        tilt_(tilt_of(prepared_)),
        pieces_(1),
        stride_(follow(domain, sample(queries.empty() ? edges() : queries, followed_queries))),
        builder_(prepared_, domain.root(), stride_, weight_) {}

  const Vector4& stride() const { return stride_; }
  double bytes() const { return builder_.bytes(); }
  double stray_share() const { return stray_share_; }

  double describe_cost() const {
    double cost = 0;
    for (Id id = 0; id < prepared_.size(); ++id) cost += prices_of(prepared_.class_of(id)).describe;
    return weight_ * cost;
  }

  /// Adds the lists of the cells that stay whole to `settled`.
  bool deepen(double leaf_size, LevelCosts& settled) {
    const std::size_t first = builder_.first_newest();
    const double crossing = crossing_share();
    if (!builder_.deepen(std::numeric_limits<double>::max(), leaf_size)) return false;
    pieces_.resize(builder_.nodes().size());
    for (std::size_t index = first; index < builder_.first_newest(); ++index) {
      const KdNode& node = builder_.nodes()[index];
      if (node.is_leaf()) {
        add_costs(index, crossing, settled);
        continue;
      }
      for (const QueryPiece& piece : pieces_[index]) {
        const std::array<QueryPiece, 2> parts = node.split(piece, paths_[piece.query]);
        for (int side = 0; side < 2; ++side) {
          if (parts[side].from < parts[side].to)
            pieces_[node.children + side].push_back(parts[side]);
        }
      }
    }
    return true;
  }

  LevelCosts last_level() const {
    LevelCosts costs;
    const double crossing = crossing_share();
    for (std::size_t index = builder_.first_newest(); index < builder_.cells().size(); ++index) {
      add_costs(index, crossing, costs);
    }
    return costs;
  }

 private:
  /// Segments between the objects stand in for queries that are not known.
  Shapes edges() const {
    Shapes segments;
    for (std::size_t id = 0; id < sample_.size(); ++id) {
      segments.push_back(
          Simplex{sample_[id].point(0), sample_[(id + 1) % sample_.size()].point(0)});
    }
    return segments;
  }

  Vector4 follow(const Domain& domain, const Shapes& queries) {
    Vector4 stride{};
    share_each_ = 1 / static_cast<double>(queries.size());
    for (std::size_t id = 0; id < queries.size(); ++id) {
      std::optional<ClippedQuery> clipped = domain.follow(view(queries, id));
      if (!clipped) stray_share_ += share_each_;
      if (!clipped || !(clipped->piece.from < clipped->piece.to)) continue;
      clipped->piece.query = static_cast<std::uint32_t>(paths_.size());
      pieces_[0].push_back(clipped->piece);
      paths_.push_back(clipped->path);
      const double duration = std::min(clipped->piece.to - clipped->piece.from, 0x1p400);
      for (int axis = 0; axis < 4; ++axis) {
        stride[axis] += std::min(2.0, duration * std::abs(clipped->path.direction[axis]));
      }
    }
    return stride / static_cast<double>(std::max<std::size_t>(paths_.size(), 1));
  }

  /// How many of the last level's hyperplanes a piece crosses, as a share of those in its cell.
  double crossing_share() const {
    constexpr std::size_t tries_per_piece = 4;
    double tried = 1;
    double crossed = 0.25;
    for (std::size_t index = builder_.first_newest(); index < builder_.cells().size(); ++index) {
      const CellContents& contents = builder_.cells()[index].contents;
      const std::vector<Id>& ids = contents.narrow.empty() ? contents.wide : contents.narrow;
      for (std::size_t i = 0; i < tries_per_piece * pieces_[index].size() && !ids.empty(); ++i) {
        const Id id = ids[i % ids.size()];
        if (prepared_.class_of(id) != ObjectClass::thick) continue;
        const QueryPiece& piece = pieces_[index][i / tries_per_piece];
        const std::array<float, 5> plane = prepared_.hyperplane(id);
        const auto is_above = [&](double t) {
          const Vector4 point = paths_[piece.query].at(t);
          return std::inner_product(point.begin(), point.end(), plane.begin(), double{plane[4]}) >
                 0;
        };
        ++tried;
        if (is_above(piece.from) != is_above(piece.to)) ++crossed;
      }
    }
    return crossed / tried;
  }

  /// The share of a dual tree's blocks that the ends of a piece leave undecided. In this model the
  /// hyperplanes fill a box of dual space with one side 1 and three sides `tilt_`, and the blocks
  /// are about cubes in it.
  double cut_share(double count) const {
    const double blocks = 1 + count / lanes;
    const double side = std::max(1 / blocks, std::pow(tilt_ * tilt_ * tilt_ / blocks, 0.25));
    return 4 * (side + 3 * std::min(side, tilt_)) / (1 + 3 * tilt_);
  }

  void add_costs(std::size_t index, double crossing, LevelCosts& costs) const {
    const CellContents& contents = builder_.cells()[index].contents;
    const double visits = static_cast<double>(pieces_[index].size()) * share_each_;
    // The share of a dual tree's blocks that a piece crosses at all.
    const auto crossed_share = [&](double count) {
      return std::min(1.0, crossing + std::min(cut_share(count), 8 * crossing));
    };

    const double wide = weight_ * static_cast<double>(contents.wide.size());
    costs.wide_build += build_cell_price + wide * store_wide_price;
    costs.wide_query += visits * visit_cell_price;
    if (wide > 0) {
      costs.wide_query +=
          visits * (visit_list_price +
                    wide * scan_plane_price * std::min(cut_share(wide), crossed_share(wide)));
    }
    if (contents.narrow.empty()) return;

    const double thick_share = crossed_share(weight_ * static_cast<double>(contents.narrow.size()));
    // A list is fetched from memory once for all the pieces of a batch that come to it.
    const double fetches = 1 / std::clamp<double>(visits * batch_, 1, PackedLists::max_pieces);
    double scan = visit_list_price;
    for (const Id id : contents.narrow) {
      const ObjectClass object_class = prepared_.class_of(id);
      const Prices& prices = prices_of(object_class);
      costs.narrow_build += weight_ * prices.store;
      costs.divide += weight_ * prices.divide;
      scan += weight_ * (object_class == ObjectClass::thick
                             ? thick_share * prices.scan * (1 + 5 * fetches)
                             : (object_class == ObjectClass::thin ? scan_cached_row_price
                                                                  : scan_cached_flat_price) +
                                   prices.scan * fetches);
    }
    costs.narrow_query += visits * scan;
  }

  double batch_;
  Shapes sample_;
  double weight_;
  PreparedObjects prepared_;
  double tilt_;
  std::vector<Path> paths_;
  std::vector<std::vector<QueryPiece>> pieces_;  // By cell.
  double share_each_ = 0;
  double stray_share_ = 0;
  Vector4 stride_;
  KdBuilder builder_;
};

}  // namespace

PartitionPlan make_plan(const Shapes& objects, const Domain& domain, const IndexOptions& options) {
  PartitionPlan best;
  if (objects.empty()) return best;
  Pilot pilot(objects, domain, options.typical_queries,
              static_cast<double>(std::min(options.expected_queries, batch_size)));
  best.stride = pilot.stride();
  const double least_bytes = pilot.bytes();
  const double budget =
      StorageBudget(options.storage, least_bytes, static_cast<double>(options.max_bytes)).bytes();
  const auto queries = static_cast<double>(std::max<std::size_t>(options.expected_queries, 1));
  // The total changes little near its minimum, so building counts half, which favours a deeper tree
  // in case more queries follow. With a given storage it does not count at all.
  const double build_weight = options.storage == 0 ? 0.5 : 0;
  constexpr double worthwhile = 0.97;

  // What the levels so far cost, whatever follows them.
  double build_cost = pilot.describe_cost();
  double query_cost = query_price + pilot.stray_share() * static_cast<double>(objects.size());
  LevelCosts settled;
  double least_total = std::numeric_limits<double>::infinity();
  for (int depth = 0; depth <= max_depth; ++depth) {
    const LevelCosts level = pilot.last_level();
    if (depth == 0) best.root_wide_cost = level.wide_query;
    build_cost += level.wide_build;
    query_cost += level.wide_query;
    const double build = build_cost + settled.narrow_build + level.narrow_build;
    const double query = query_cost + settled.narrow_query + level.narrow_query;
    if (const double total = build_weight * build + queries * query;
        total < worthwhile * least_total) {
      least_total = total;
      best.depth = depth;
      best.build_cost = build;
      best.query_cost = query;
    }
    build_cost += level.divide;
    const double floor = build_weight * (build + level.divide) + queries * query_cost;
    if (floor > least_total || pilot.bytes() > budget) break;
    if (!pilot.deepen(best.leaf_size, settled)) break;
  }
  return best;
}

}  // namespace exact4::detail::partition
