#include <exact4/predicates/detail/pair_filter.hpp>

#include <exact4/predicates/detail/axes_in_use.hpp>
#include <exact4/predicates/detail/distinct_vertices.hpp>
#include <exact4/predicates/detail/wedge.hpp>

namespace exact4::detail {
namespace {

/// Directions that input is unlikely to favour.
constexpr std::array<Factor, 4> askew{{{{0.8125, -0.3359, 0.5781, 0.1953, 0}, 0},
                                       {{0.2734, 0.9141, -0.4453, 0.6328, 0}, 0},
                                       {{-0.5234, 0.1484, 0.7109, 0.8672, 0}, 0},
                                       {{0.1172, 0.6953, 0.7734, -0.4922, 0}, 0}}};

constexpr double alternating(int index) { return index % 2 == 0 ? 1 : -1; }

// Facet i gives the weight of generator i in a dependence. A line may have any weight, so its place
// is taken by a second copy of the first facet, which constrains nothing more.
template <std::size_t Count>
UnitWedge<Count - 1> facet(const FilterFrame& frame, const ShapeView& shape, int index) {
  if (role_of(shape, index) == Role::line) index = 0;
  return to_unit(factors_of<Count - 1>(frame, shape, index), alternating(index));
}

template <std::size_t Size>
void store(const std::array<float, Size>& values, std::array<float, 10>& row) {
  std::copy(values.begin(), values.end(), row.begin());
}

/// Along w for 0, and along z for 1.
Factor lacking_axis(int number) {
  Factor factor{};
  factor.entries[3 - number] = 1;
  return factor;
}

/// As factors_of, with the lacking axes after the query's own generators.
template <std::size_t Count>
std::array<Factor, Count> drawn_out(const FilterFrame& frame, const ShapeView& query,
                                    int omitted = Count) {
  std::array<Factor, Count> factors;
  const int first = omitted == 0 ? 1 : 0;
  for (int i = 0; i < static_cast<int>(Count); ++i) {
    const int index = i < omitted ? i : i + 1;
    factors[i] = index >= query.size ? lacking_axis(index - query.size)
                                     : to_factor(frame, query, index, i == 0 ? -1 : first);
  }
  return factors;
}

template <std::size_t Count>
void prepare_transversal(const FilterFrame& frame, const ShapeView& query, PairFilter& filter) {
  filter.test = PairFilter::Test::transversal;
  filter.rows = Count;
  // The object's weights must be opposite in sign to the query's, and its columns come after them.
  store(to_dual<Count>(to_unit(drawn_out<Count>(frame, query), -alternating(Count))),
        filter.against_facets);
  for (int index = 0; index < filter.rows; ++index) {
    if (index >= query.size || role_of(query, index) == Role::line) {
      filter.against_whole[index] = filter.against_whole[0];
    } else {
      store(to_dual<Count - 1>(
                to_unit(drawn_out<Count - 1>(frame, query, index), alternating(index))),
            filter.against_whole[index]);
    }
  }
}

// Any vectors can make up the number: if all five are independent, so are the pair's.
template <std::size_t Grade>
void prepare_skew(const FilterFrame& frame, const ShapeView& query, PairFilter& filter) {
  std::array<Factor, Grade> factors;
  for (int i = 0; i < static_cast<int>(Grade); ++i) {
    factors[i] =
        i < query.size ? to_factor(frame, query, i, i == 0 ? -1 : 0) : askew[i - query.size];
  }
  filter.test = PairFilter::Test::skew;
  filter.rows = 1;
  store(to_dual<Grade>(to_unit(factors)), filter.against_whole[0]);
}

// The sign makes the inside of each facet positive, as in prepare_shadow.
template <std::size_t Lacking>
void prepare_sides(const FilterFrame& frame, const ShapeView& query, PairFilter& filter) {
  const int generators = filter.object_points + static_cast<int>(Lacking);
  if (query.kind == ShapeKind::flat || generators < 4 || generators > 5) return;
  filter.test =
      generators == 4 ? PairFilter::Test::beside_hyperplane : PairFilter::Test::beyond_facet;
  filter.rows = query.size;
  std::array<Factor, Lacking + 1> factors;
  if constexpr (Lacking > 0) {
    std::array<Factor, Lacking> axes;
    for (int at = 0; at < static_cast<int>(Lacking); ++at) {
      factors[at + 1] = axes[at] = lacking_axis(at);
    }
    store(to_dual<Lacking>(to_unit(axes)), filter.against_facets);
  }
  for (int index = 0; index < query.size; ++index) {
    factors[0] = to_factor(frame, query, index, -1);
    store(to_dual<Lacking + 1>(to_unit(factors, alternating(Lacking))),
          filter.against_whole[index]);
  }
}

// The point at t; or the path's direction, which stands for the whole ray, if t is so large that it
// would magnify an underflow.
Factor end_at(const Factor& start, const Factor& direction, double t) {
  if (!(t <= 0x1p60)) return direction;
  Factor end{{}, start.slack + t * direction.slack};
  for (std::size_t axis = 0; axis < end.entries.size(); ++axis) {
    const double step = t * direction.entries[axis];
    end.entries[axis] = start.entries[axis] + step;
    // Before the sum, the start was rounded once and the step twice.
    end.slack += any_rounding * (std::abs(start.entries[axis]) + 2 * std::abs(step));
  }
  return end;
}

// With N the directions, a point that has weight w on generator i gives
// det(facet i, point, N) = (-1)^(Count - 1) w det(object, N).
template <std::size_t Count>
void prepare_shadow(const std::array<Factor, 2>& ends, ShadowFilter& filter) {
  std::array<Factor, 5 - Count> directions;
  std::copy_n(askew.begin(), directions.size(), directions.begin());
  store(to_dual<5 - Count>(to_unit(directions)), filter.against_whole);
  std::array<Factor, 6 - Count> factors;
  std::copy_n(askew.begin(), directions.size(), factors.begin() + 1);
  for (std::size_t end = 0; end < 2; ++end) {
    factors[0] = ends[end];
    store(to_dual<6 - Count>(to_unit(factors, alternating(Count - 1))), filter.against_facets[end]);
  }
}

}  // namespace

std::size_t feature_count(std::size_t point_count) {
  if (point_count == 0 || point_count > 5) return 0;
  return wedge_size(point_count) + point_count * wedge_size(point_count - 1);
}

void write_features(const FilterFrame& frame, const ShapeView& object, float* first,
                    std::size_t stride) {
  const auto write = [&](const auto& values) {
    for (const float value : values) {
      *first = value;
      first += stride;
    }
  };
  with_point_count(object.size, [&](auto count) {
    write(to_unit(factors_of<count()>(frame, object)));
    for (int index = 0; index < object.size; ++index) write(facet<count()>(frame, object, index));
  });
}

PairFilter::PairFilter(const FilterFrame& frame, const ShapeView& given,
                       std::size_t object_point_count)
    : object_points(static_cast<int>(object_point_count)) {
  if (feature_count(object_point_count) == 0) return;
  const DistinctVertices distinct(given);
  const ShapeView& query = distinct.view();
  const int lacking = frame.axes == 4 ? 0 : 4 - std::max(frame.axes, axes_in_use(query));
  const int generators = query.size + lacking + object_points;
  if (generators == 6) {
    with_point_count(query.size + lacking,
                     [&](auto count) { prepare_transversal<count()>(frame, query, *this); });
  } else if (generators < 6) {
    with_point_count(5 - object_points,
                     [&](auto grade) { prepare_skew<grade()>(frame, query, *this); });
  } else {
    unrolled<3>([&](auto count) {
      if (static_cast<int>(count) == lacking) prepare_sides<count()>(frame, query, *this);
    });
  }
}

ShadowFilter::ShadowFilter(const FilterFrame& frame, const ShapeView& path,
                           std::size_t object_point_count, double horizon)
    : object_points(object_point_count), end_of_path(horizon) {
  const Factor start = to_factor(frame, path, 0, -1);
  const std::array ends{start, end_at(start, to_factor(frame, path, 1, 0), horizon)};
  with_point_count(static_cast<int>(object_points),
                   [&](auto count) { prepare_shadow<count()>(ends, *this); });
}

}  // namespace exact4::detail
