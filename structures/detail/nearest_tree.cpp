#include <exact4/structures/detail/nearest_tree.hpp>

#include <algorithm>
#include <cmath>

#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/detail/scratch.hpp>
#include <exact4/kernel/numbers/detail/double_pair.hpp>
#include <exact4/predicates/detail/distance/simplex_distance.hpp>
#include <exact4/predicates/detail/generators.hpp>

namespace exact4::detail {
namespace {

struct Contender {
  Id id;
  DistanceFilter::Result bounds;
};

/// The best so far.
class Incumbent {
 public:
  Incumbent(const ShapeView& simplex, const Contender& contender, const PointView& point)
      : simplex_(simplex) {
    ExactDistance& distance = exact_distance();
    distance.solve(simplex, {point.nearest, point.exact, 1, ShapeKind::simplex},
                   contender.bounds.guess);
    answer = {contender.id, distance.squared_distance(), distance.point(0)};
    face_ = distance.first_face();
    way_ = enclose_difference(view(answer.point), point);
  }

  /// Whether each vertex lies on or beyond the plane, so that the other is no nearer.
  bool dismisses(const ShapeView& other) const {
    for (int index = 0; index < other.size; ++index) {
      if (!is_of_face(other[index]) &&
          dot(way_, enclose_difference(other[index], view(answer.point))).sign() !=
              Sign::positive) {
        return false;
      }
    }
    return true;
  }

  Nearest answer;

 private:
  bool is_of_face(const PointView& vertex) const {
    for (unsigned rest = face_; rest != 0; rest &= rest - 1) {
      if (same_point(simplex_[std::countr_zero(rest)], vertex)) return true;
    }
    return false;
  }

  ShapeView simplex_;
  unsigned face_;
  BallVector way_;
};

}  // namespace

class NearestTree::Walk {
 public:
  Walk(const NearestTree& owner, const PointView& point, std::vector<Contender>& contenders,
       Work& work)
      : owner_(owner), filter_(point, owner.scale_), contenders_(contenders), work_(work) {}

  /// Leaves the contenders in the order of their ids.
  void run() {
    contenders_.clear();
    open(owner_.tree_.top(), 0);
    std::erase_if(contenders_, [&](const Contender& each) { return each.bounds.low > limit_; });
    std::ranges::sort(contenders_, {}, &Contender::id);
  }

 private:
  static constexpr std::size_t width = 8;

  /// Squared, from the point to each box.
  std::array<double, width> gaps_to(const double* sides) const {
    std::array<double, width> gaps;
    for (std::size_t lane = 0; lane < width; lane += 2) {
      DoublePair sum{};
      for (std::size_t axis = 0; axis < 4; ++axis) {
        const DoublePair below = load_pair(sides + axis * width + lane) - filter_.place()[axis];
        const DoublePair above =
            filter_.place()[axis] - load_pair(sides + (axis + 4) * width + lane);
        // This also turns NaN into 0.
        const DoublePair gap = greater_of(greater_of(below, above), DoublePair{});
        sum += gap * gap;
      }
      gaps[lane] = sum[0];
      gaps[lane + 1] = sum[1];
    }
    return gaps;
  }

  void open(std::size_t level, std::size_t block) {
    poll_now_and_then(work_.nodes_visited++);
    const auto& boxes = owner_.tree_.level(level);
    const std::array<double, width> gaps = gaps_to(boxes.block(block));
    unsigned left = 0;
    for (std::size_t lane = 0; lane < width; ++lane) {
      left |= static_cast<unsigned>(gaps[lane] <= reach_) << lane;
    }
    left &= first_lanes(boxes.count() - block * width);
    for (unsigned rest = level == 0 ? left : 0; rest != 0; rest &= rest - 1) {
      fetch_simplex(block * width + std::countr_zero(rest));
    }
    while (left != 0) {
      int lane = std::countr_zero(left);
      for (unsigned rest = left & (left - 1); rest != 0; rest &= rest - 1) {
        lane = gaps[std::countr_zero(rest)] < gaps[lane] ? std::countr_zero(rest) : lane;
      }
      if (gaps[lane] > reach_) return;
      left ^= 1U << lane;
      const std::size_t at = block * width + lane;
      level == 0 ? consider(owner_.tree_.ids()[at]) : open(level - 1, at);
    }
  }

  [[gnu::always_inline]] void fetch_simplex(std::size_t at) const {
    const ShapeView simplex = view(owner_.simplices_, owner_.tree_.ids()[at]);
    __builtin_prefetch(simplex.nearest);
    __builtin_prefetch(simplex[simplex.size].nearest - 1);
  }

  void consider(Id id) {
    ++work_.filtered_pairs;
    const DistanceFilter::Result bounds = filter_.bound(view(owner_.simplices_, id), limit_);
    if (bounds.low > limit_) return;
    contenders_.push_back({id, bounds});
    limit_ = std::min(limit_, bounds.high);
    // An upper bound has 18 roundings to spare. A squared gap takes six, and this three.
    reach_ = (limit_ + filter_.slack()) * (limit_ + filter_.slack());
  }

  const NearestTree& owner_;
  DistanceFilter filter_;
  std::vector<Contender>& contenders_;
  Work& work_;
  double limit_ = HUGE_VAL;  // The least upper bound.
  double reach_ = HUGE_VAL;  // A greater gap is beyond it.
};

NearestTree::NearestTree(const Shapes& simplices)
    : simplices_(simplices),
      frame_(FilterFrame::fitted_to(simplices)),
      scale_(std::ranges::min(frame_.scale)),
      tree_(simplices.size(), [&](Id id) {
        const ShapeView simplex = view(simplices, id);
        NearestBox box;
        box.add(simplex);
        for (std::size_t axis = 0; axis < 4; ++axis) {
          if (simplex.exact != nullptr) {
            box.low[axis] = std::nextafter(box.low[axis], -HUGE_VAL);
            box.high[axis] = std::nextafter(box.high[axis], HUGE_VAL);
          }
          box.low[axis] *= scale_;
          box.high[axis] *= scale_;
        }
        return box;
      }) {}

Nearest NearestTree::nearest(const PointView& point, Work& work) const {
  thread_local Scratch<std::vector<Contender>> scratch;
  std::vector<Contender> contenders = std::move(*scratch);  // A poll may start another search.
  Walk(*this, point, contenders, work).run();
  std::optional<Incumbent> best;
  for (const Contender& contender : contenders) {
    const ShapeView simplex = view(simplices_, contender.id);
    if (best && best->dismisses(simplex)) continue;
    poll_now_and_then(work.exact_fallbacks++);
    Incumbent rival(simplex, contender, point);
    if (!best || rival.answer.squared_distance < best->answer.squared_distance) {
      best = std::move(rival);
    }
    if (best->answer.squared_distance.sign() == Sign::zero) break;
  }
  *scratch = std::move(contenders);
  return std::move(best.value().answer);
}

}  // namespace exact4::detail
