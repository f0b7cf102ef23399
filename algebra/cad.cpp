#include <exact4/algebra/cad.hpp>

#include <algorithm>
#include <limits>
#include <mutex>
#include <string>
#include <utility>

#include <exact4/algebra/detail/cad/walker.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>

namespace exact4 {
namespace {

using detail::Budget;
using detail::cad::Projection;
using detail::cad::Stack;
using detail::cad::Walker;

// Also a bound on memory: the default budget cannot store more than 2 GB of signs.
constexpr double ticks_for_a_stored_sign = 100;
constexpr std::size_t samples_in_a_task = 512;
constexpr std::size_t samples_in_a_slice = 64 * samples_in_a_task;

/// The cells over one cell of the first variable's line, depth first.
struct Cylinder {
  /// By level, the sizes of its stacks.
  std::vector<std::vector<std::size_t>> stack_sizes;
  std::vector<Sign> signs;
};

class CylinderBuilder {
 public:
  CylinderBuilder(const Projection& projection, Budget& budget, Cylinder& cylinder)
      : projection_(projection), budget_(budget), walker_(projection, budget), cylinder_(cylinder) {
    cylinder.stack_sizes.resize(projection.levels.size());
  }

  void add(const Stack& stack, std::size_t first, std::size_t last) {
    const int level = walker_.depth();
    budget_.spend(3.0 * (last - first) * stack.size());
    if (level + 1 == projection_.variable_count()) return add_signs(stack, first, last);
    for (std::size_t position = first; position < last; ++position) {
      walker_.enter(stack, position);
      const bool is_last = level + 2 == projection_.variable_count();
      const Stack above = is_last ? walker_.lift() : walker_.lift_with_samples();
      cylinder_.stack_sizes[level + 1].push_back(above.size());
      add(above, 0, above.size());
      walker_.leave();
    }
  }

 private:
  void add_signs(const Stack& stack, std::size_t first, std::size_t last) {
    const double stored = (last - first) * projection_.inputs.size() + 2 * sizeof(std::size_t);
    budget_.spend(ticks_for_a_stored_sign * stored);
    for (std::size_t position = first; position < last; ++position) {
      walker_.look_at(stack, position);
      for (const auto& input : projection_.inputs) cylinder_.signs.push_back(walker_.sign(input));
    }
  }

  const Projection& projection_;
  Budget& budget_;
  Walker walker_;
  Cylinder& cylinder_;
};

/// Goes from sample point to sample point, keeping the stacks that they share.
class Sampler {
 public:
  Sampler(const Projection& projection, const Stack& base, int max_degree, Budget& budget)
      : walker_(projection, budget), base_(base), max_degree_(max_degree) {}

  const std::vector<SampleCoordinate>& go_to(const std::vector<std::size_t>& positions) {
    const auto shared =
        static_cast<std::size_t>(std::ranges::mismatch(path_, positions).in1 - path_.begin());
    for (; point_.size() > shared; point_.pop_back()) walker_.leave();
    while (stacks_.size() > shared) stacks_.pop_back();
    for (std::size_t level = shared; level < positions.size(); ++level) {
      if (stacks_.size() < level) stacks_.push_back(walker_.lift_with_samples());
      walker_.enter(level == 0 ? base_ : stacks_.back(), positions[level]);
      point_.push_back(walker_.tower().describe(static_cast<int>(level), max_degree_));
    }
    path_ = positions;
    return point_;
  }

 private:
  Walker walker_;
  const Stack& base_;
  int max_degree_;
  std::vector<Stack> stacks_;
  std::vector<std::size_t> path_;
  std::vector<SampleCoordinate> point_;
};

void require_index(std::size_t index, std::size_t count, const std::string& kind) {
  if (index < count) return;
  throw ArgumentError("there is no " + kind + ' ' + std::to_string(index) + " among " +
                      std::to_string(count));
}

}  // namespace

/// Only the shape of the tree and the signs are stored. Stacks are lifted anew for a sample point
/// or a query, since by delineability every point of a cell has the same stack over it.
struct [[gnu::visibility("hidden")]] Cad::Data {
  Data(std::span<const Polynomial> inputs, std::size_t variable_count, const CadOptions& given,
       Budget& budget)
      : polynomials(inputs.begin(), inputs.end()),
        options{given.budget, given.threads},
        projection(inputs, variable_count, budget),
        base(Walker(projection, budget).lift_with_samples()),
        stack_starts(variable_count, {0}) {
    std::vector<Cylinder> cylinders(base.size());
    std::mutex progress_lock;
    std::size_t done = 0;
    detail::parallel_for(base.size(), 1, [&](std::size_t first, std::size_t last) {
      CylinderBuilder(projection, budget, cylinders[first]).add(base, first, last);
      if (!given.progress) return;
      const std::lock_guard lock(progress_lock);
      given.progress(++done, base.size());
    });
    gather(cylinders);
    steps = budget.steps_spent();
  }

  void gather(std::vector<Cylinder> & cylinders) {
    std::size_t sign_count = 0;
    for (const Cylinder& cylinder : cylinders) sign_count += cylinder.signs.size();
    signs.reserve(sign_count);
    stack_starts[0].push_back(base.size());
    for (Cylinder& cylinder : cylinders) {
      for (std::size_t level = 1; level < stack_starts.size(); ++level) {
        std::vector<std::size_t>& starts = stack_starts[level];
        for (const std::size_t size : cylinder.stack_sizes[level])
          starts.push_back(starts.back() + size);
      }
      signs.insert(signs.end(), cylinder.signs.begin(), cylinder.signs.end());
      cylinder = {};
    }
  }

  std::vector<Polynomial> polynomials;
  CadOptions options;
  Projection projection;
  Stack base;
  /// By level: where the stack over each cell of the level below starts, and then the end.
  std::vector<std::vector<std::size_t>> stack_starts;
  std::vector<Sign> signs;
  std::uint64_t steps = 0;
};

Cad::Cad(std::span<const Polynomial> polynomials, std::size_t variable_count,
         const CadOptions& options) {
  const detail::DefaultFloatMode float_mode;
  Budget budget(options.budget, "the decomposition");
  detail::with_threads(options.threads, [&] {
    data_ = std::make_shared<const Data>(polynomials, variable_count, options, budget);
  });
}

std::size_t Cad::variable_count() const noexcept { return data_->stack_starts.size(); }
std::span<const Polynomial> Cad::polynomials() const& noexcept { return data_->polynomials; }
std::size_t Cad::cell_count() const noexcept { return data_->stack_starts.back().back(); }
std::uint64_t Cad::steps() const noexcept { return data_->steps; }

std::size_t Cad::dimension(std::size_t cell) const {
  return std::ranges::count_if(positions(cell), [](std::size_t place) { return place % 2 == 0; });
}

std::span<const Sign> Cad::signs(std::size_t cell) const& {
  require_index(cell, cell_count(), "cell");
  const std::size_t count = data_->polynomials.size();
  return std::span(data_->signs).subspan(cell * count, count);
}

std::vector<std::size_t> Cad::positions(std::size_t cell) const {
  require_index(cell, cell_count(), "cell");
  std::vector<std::size_t> places(variable_count());
  for (std::size_t level = places.size(); level-- > 0;) {
    const std::vector<std::size_t>& starts = data_->stack_starts[level];
    const auto start = std::ranges::upper_bound(starts, cell) - 1;
    places[level] = cell - *start;
    cell = start - starts.begin();
  }
  return places;
}

std::vector<Algebraic> Cad::sample(std::size_t cell) const { return samples({&cell, 1}).front(); }

std::vector<std::vector<Algebraic>> Cad::samples(std::span<const std::size_t> cells) const {
  std::vector<std::vector<Algebraic>> points;
  points.reserve(cells.size());
  visit_samples(cells, std::numeric_limits<int>::max(), [&](auto /*cells*/, auto slice) {
    for (const std::vector<SampleCoordinate>& sample : slice) {
      points.emplace_back().reserve(sample.size());
      for (const SampleCoordinate& coordinate : sample)
        points.back().push_back(coordinate.value.value());
    }
  });
  return points;
}

void Cad::visit_samples(std::span<const std::size_t> cells, int max_degree,
                        const SampleVisitor& visit) const {
  for (const std::size_t cell : cells) require_index(cell, cell_count(), "cell");
  Budget budget(data_->options.budget, "finding the sample points");
  while (!cells.empty()) {
    const auto slice = cells.first(std::min(cells.size(), samples_in_a_slice));
    std::vector<std::vector<SampleCoordinate>> points(slice.size());
    detail::with_threads(data_->options.threads, [&] {
      detail::parallel_for(slice.size(), samples_in_a_task,
                           [&](std::size_t first, std::size_t last) {
                             Sampler sampler(data_->projection, data_->base, max_degree, budget);
                             for (std::size_t i = first; i < last; ++i)
                               points[i] = sampler.go_to(positions(slice[i]));
                           });
    });
    visit(slice, points);
    cells = cells.subspan(slice.size());
  }
}

std::size_t Cad::locate(std::span<const Algebraic> point) const {
  if (point.size() != variable_count()) {
    throw ArgumentError("a point of " + std::to_string(point.size()) + " coordinates is not in R^" +
                        std::to_string(variable_count()));
  }
  const detail::DefaultFloatMode float_mode;
  Budget budget(data_->options.budget, "locating a point");
  Walker walker(data_->projection, budget);
  std::size_t cell = walker.enter_at(data_->base, point[0]);
  for (std::size_t level = 1; level < point.size(); ++level) {
    cell = data_->stack_starts[level][cell] + walker.enter_at(walker.lift(), point[level]);
  }
  return cell;
}

std::size_t Cad::locate(std::span<const Rational> point) const {
  return locate(std::vector<Algebraic>(point.begin(), point.end()));
}

std::vector<Stratum> Cad::strata(std::size_t polynomial) const {
  require_index(polynomial, data_->polynomials.size(), "polynomial");
  std::vector<Stratum> list;
  for (std::size_t cell = 0; cell < cell_count(); ++cell) {
    if (signs(cell)[polynomial] != Sign::zero) continue;
    list.push_back({cell, {}});
    const std::vector<std::size_t> places = positions(cell);
    for (std::size_t variable = 0; variable < places.size(); ++variable) {
      if (places[variable] % 2 == 0) list.back().free_variables.push_back(variable);
    }
  }
  return list;
}

}  // namespace exact4
