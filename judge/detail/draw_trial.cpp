#include <algorithm>
#include <array>
#include <cmath>

#include <exact4/judge/detail/trial_layout.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>
#include <exact4/kernel/numbers/vector.hpp>

// A trial is drawn on the integers, with contacts planted, and then mapped into its family.
namespace exact4::detail {
namespace {

using Rows = std::vector<double>;
using Task = TrialForm::Task;

constexpr std::size_t queries_per_trial = 64;

int between(Random& random, int low, int high) {
  return low + static_cast<int>(random.bits() % static_cast<std::uint64_t>(high - low + 1));
}

/// Rows of integers up to 20 in magnitude. Their points vary on the first `rank` axes only.
class GridDraw {
 public:
  GridDraw(const TrialLayout& layout, std::size_t rank, Random& random)
      : layout_(layout), rank_(rank), random_(random) {}

  Rows object() { return points(layout_.object[0]); }

  /// From a finer grid in few dimensions, which would have too few places otherwise.
  Rows cloud(bool may_repeat) {
    Rows rows;
    const int reach = layout_.dimension == 4 ? 1 : 2;
    for (int left = between(random_, 6, 32); left > 0; --left) {
      const Rows point = points(1, reach);
      rows.insert(rows.end(), point.begin(), point.end());
      if (!may_repeat && layout_.collapsed_count(rows, {1}) > 0)
        rows.resize(rows.size() - point.size());
    }
    return rows;
  }

  Rows query(const Rows& objects) {
    if (between(random_, 0, 2) == 0) {
      return points(layout_.width(layout_.query) / layout_.dimension);
    }
    if (layout_.task == Task::orientation) return dependent_points();
    if (layout_.task == Task::in_sphere) return cospherical_points();
    if (layout_.task == Task::inside) {
      const Vector4 point = point_of(objects);
      return {point.begin(), point.begin() + layout_.dimension};
    }
    if (layout_.task != Task::query) return touching_motion();
    const std::size_t width = layout_.width(layout_.object);
    const auto start = objects.begin() + width * (random_.bits() % (objects.size() / width));
    return shape_through(point_of(Rows(start, start + width)), layout_.query[0]);
  }

 private:
  /// Multiples of 4, so that quarters of them are integers.
  Rows points(std::size_t count, int reach = 1) {
    Rows rows(count * layout_.dimension);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      if (i % layout_.dimension < rank_) rows[i] = 4 * between(random_, -reach, reach);
    }
    return rows;
  }

  /// The mean of four of the shape's points, which may repeat: often a point of its boundary.
  Vector4 point_of(const Rows& shape) {
    const int last = static_cast<int>(shape.size() / layout_.dimension) - 1;
    Vector4 sum{};
    int point = between(random_, 0, last);
    for (int quarter = 0; quarter < 4; ++quarter) {
      for (std::size_t axis = 0; axis < layout_.dimension; ++axis) {
        sum[axis] += shape[point * layout_.dimension + axis] / 4;
      }
      if (between(random_, 0, 3) != 0) point = between(random_, 0, last);
    }
    return sum;
  }

  /// A shape with the target on one of its faces, or inside.
  Rows shape_through(const Vector4& target, std::size_t count) {
    Rows shape = points(count);
    const Vector4 own = point_of(shape);
    for (std::size_t i = 0; i < shape.size(); ++i) {
      shape[i] += target[i % layout_.dimension] - own[i % layout_.dimension];
    }
    return shape;
  }

  Rows dependent_points() {
    const int dimension = static_cast<int>(layout_.dimension);
    Rows rows = points(dimension);
    const Vector4 one = point_of(rows);
    const Vector4 other = point_of(rows);
    const int reach = between(random_, 0, 2);
    for (int axis = 0; axis < dimension; ++axis)
      rows.push_back(one[axis] + reach * (other[axis] - one[axis]));
    std::rotate(rows.begin(), rows.begin() + dimension * between(random_, 0, dimension),
                rows.end());
    return rows;
  }

  /// One radius, with its coordinates in other orders and signs.
  Rows cospherical_points() {
    const Rows centre = points(1);
    Rows radius = points(1, 2), rows;
    for (std::size_t point = 0; point < layout_.dimension + 2; ++point) {
      for (std::size_t axis = 0; axis < rank_; ++axis) {
        std::swap(radius[axis], radius[random_.bits() % (axis + 1)]);
        radius[axis] *= 2 * between(random_, 0, 1) - 1;
      }
      for (std::size_t axis = 0; axis < layout_.dimension; ++axis)
        rows.push_back(centre[axis] + radius[axis]);
    }
    return rows;
  }

  /// The primitives touch at a multiple of 1/4 in time.
  Rows touching_motion() {
    const Rows second = points(layout_.query[1]);
    Rows touching = shape_through(point_of(second), layout_.query[0]);
    touching.insert(touching.end(), second.begin(), second.end());
    Rows velocities = points(4);
    if (between(random_, 0, 2) == 0)
      std::fill(velocities.end() - second.size(), velocities.end(), 0);
    const double time = between(random_, 0, 4) / 4.0;
    Rows rows;
    for (const double elapsed : {-time, 1 - time}) {
      for (std::size_t i = 0; i < touching.size(); ++i) {
        rows.push_back(touching[i] + elapsed * velocities[i]);
      }
    }
    return rows;
  }

  const TrialLayout& layout_;
  std::size_t rank_;
  Random& random_;
};

Trial draw_on_grid(const TrialLayout& layout, bool may_collapse, Random& random) {
  const int dimension = static_cast<int>(layout.dimension);
  int least_rank = layout.cloud() != nullptr ? dimension : 1;
  for (const TrialLayout::Parts* parts : {&layout.object, &layout.query}) {
    for (const std::size_t points : *parts) {
      if (!may_collapse) least_rank = std::max(least_rank, static_cast<int>(points) - 1);
    }
  }
  const int rank = between(random, 0, 1) == 0 ? dimension : between(random, least_rank, dimension);
  GridDraw draw(layout, rank, random);
  const auto fill = [&](Rows& rows, const TrialLayout::Parts& parts, std::size_t count,
                        const auto& next) {
    while (rows.size() < count * layout.width(parts)) {
      const Rows row = next();
      if (may_collapse || layout.collapsed_count(row, parts) == 0) {
        rows.insert(rows.end(), row.begin(), row.end());
      }
    }
  };
  Trial trial;
  if (layout.cloud() == nullptr) {
    fill(trial.objects, layout.object, 1U << between(random, 0, 3), [&] { return draw.object(); });
  }
  while (layout.has_flat_cloud(trial)) trial.*layout.cloud() = draw.cloud(may_collapse);
  if (layout.cloud() != &Trial::queries) {
    fill(trial.queries, layout.query, queries_per_trial, [&] { return draw.query(trial.objects); });
  }
  return trial;
}

/// Replaces each number by change(number, axis).
template <class Change>
void change_all(Trial& trial, std::size_t dimension, const Change& change) {
  for (Rows* rows : {&trial.objects, &trial.queries}) {
    for (std::size_t i = 0; i < rows->size(); ++i) (*rows)[i] = change((*rows)[i], i % dimension);
  }
}

double draw_entry(int bits, Random& random) {
  return std::floor(std::ldexp(2 * random.uniform() - 1, bits));
}

/// A rotation times a number, as a complex number or a quaternion gives it.
std::array<Vector4, 4> draw_similarity(std::size_t dimension, int bits, Random& random) {
  const int own_bits = dimension == 3 ? bits / 2 : bits;
  const double a = draw_entry(own_bits, random) + std::ldexp(2, own_bits),
               b = draw_entry(own_bits, random);
  const double c = draw_entry(own_bits, random), d = draw_entry(own_bits, random);
  if (dimension != 3)
    return {Vector4{a, -b, -c, -d}, Vector4{b, a, -d, c}, Vector4{c, d, a, -b},
            Vector4{d, -c, b, a}};
  return {Vector4{a * a + b * b - c * c - d * d, 2 * (b * c - a * d), 2 * (b * d + a * c), 0},
          Vector4{2 * (b * c + a * d), a * a - b * b + c * c - d * d, 2 * (c * d - a * b), 0},
          Vector4{2 * (b * d - a * c), 2 * (c * d + a * b), a * a - b * b - c * c + d * d, 0},
          Vector4{}};
}

/// An invertible affine map with integer entries below 2^(bits + 4), which keeps what the trial is
/// about. Up to 44 bits it is exact.
void shear(Trial& trial, const TrialLayout& layout, int bits, Random& random) {
  const std::size_t dimension = layout.dimension;
  std::array<Vector4, 4> matrix;
  Vector4 shift;
  for (std::size_t row = 0; row < dimension; ++row) {
    for (double& value : matrix[row]) value = draw_entry(bits, random);
    matrix[row][row] += std::ldexp(5, bits);  // A dominant diagonal makes it invertible.
    shift[row] = draw_entry(bits, random);
  }
  if (layout.is_metric()) matrix = draw_similarity(dimension, bits, random);
  for (Rows* rows : {&trial.objects, &trial.queries}) {
    for (std::size_t start = 0; start < rows->size(); start += dimension) {
      Vector4 image = shift;
      for (std::size_t row = 0; row < dimension; ++row) {
        for (std::size_t axis = 0; axis < dimension; ++axis) {
          image[row] += matrix[row][axis] * (*rows)[start + axis];
        }
      }
      std::copy_n(image.begin(), dimension, rows->begin() + static_cast<std::ptrdiff_t>(start));
    }
  }
}

void lengthen_mantissas(Trial& trial, const TrialLayout& layout, Random& random) {
  const std::size_t dimension = layout.dimension;
  shear(trial, layout, 44, random);
  change_all(trial, dimension, [](double x, std::size_t) { return std::ldexp(x, -48); });
}

void disturb_last_bits(Trial& trial, const TrialLayout& layout, Random& random) {
  const std::size_t dimension = layout.dimension;
  if (between(random, 0, 1) == 0) {
    // Short decimals, whose doubles miss the degeneracy.
    if (between(random, 0, 1) == 0) shear(trial, layout, 1, random);
    change_all(trial, dimension, [](double x, std::size_t) { return (x + 1) / 10; });
    return;
  }
  lengthen_mantissas(trial, layout, random);
  change_all(trial, dimension, [&](double x, std::size_t) {
    const int choice = between(random, 0, 15);
    return choice > 1 ? x : std::nextafter(x, choice == 0 ? -HUGE_VAL : HUGE_VAL);
  });
}

void make_extreme(Trial& trial, std::size_t dimension, Random& random) {
  const int way = between(random, 0, 2);
  if (way == 0) {
    const double far = std::ldexp(1, between(random, 30, 52));
    return change_all(trial, dimension, [&](double x, std::size_t) { return x + far; });
  }
  constexpr std::array exponents{-1074, -1030, -560, -280, -140, 140, 280, 560, 1015};
  std::array<int, 4> scales;
  for (int& scale : scales) scale = exponents[random.bits() % exponents.size()];
  change_all(trial, dimension, [&](double x, std::size_t axis) {
    return std::ldexp(x, scales[way == 1 ? 0 : axis]);
  });
}

}  // namespace

Trial draw_trial(const TrialLayout& layout, TrialFamily family, Random& random) {
  const DefaultFloatMode mode;
  const std::size_t dimension = layout.dimension;
  Trial trial = draw_on_grid(layout, family == TrialFamily::collapsed, random);
  switch (family) {
    case TrialFamily::generic:
      change_all(trial, dimension, [&](double, std::size_t) { return random.uniform(); });
      break;
    case TrialFamily::grid:
    case TrialFamily::collapsed:
      if (between(random, 0, 1) == 0) shear(trial, layout, 1, random);
      break;
    case TrialFamily::long_mantissa:
      lengthen_mantissas(trial, layout, random);
      break;
    case TrialFamily::last_bit:
      disturb_last_bits(trial, layout, random);
      break;
    case TrialFamily::extreme:
      make_extreme(trial, dimension, random);
      break;
  }
  change_all(trial, dimension, [](double x, std::size_t) { return x + 0.0; });  // No -0.
  return trial;
}

}  // namespace exact4::detail
