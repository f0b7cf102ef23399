#include <exact4/structures/detail/range/instance.hpp>

#include <algorithm>
#include <cmath>

#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/structures/detail/aligned_floats.hpp>
#include <exact4/structures/detail/range/forms.hpp>
#include <exact4/structures/detail/range/formula.hpp>

namespace exact4::detail {
namespace {

using multilevel::fan_out;
using multilevel::Known;
using multilevel::Lanes;
using multilevel::LeafBits;
using multilevel::Signs;

Signs known_signs(Known known, std::size_t level) {
  return (known.positive >> level & 1) != 0 ? Signs{0xffff, 0} : Signs{0, 0xffff};
}

/// Clears a key that is huge, so that the bounds of cells stay finite. Its query then has no cell.
void drop_if_vast(std::vector<double>& key) {
  if (!std::ranges::all_of(key, [](double number) { return std::abs(number) < 0x1p900; }))
    key.clear();
}

}  // namespace

RangeConditions::RangeConditions(const ShapeList& points, const Family* family)
    : family_(family), holds_ranges_(false), points_(points) {
  width = freedom = points[0].dimension;
  is_uniform = false;
  rows.assign(points[0].nearest, points[0].nearest + points.size() * width);
  if (family == nullptr) {
    levels = {{0, width, 0, 0}};
    return;
  }
  for (const Support& support : family->supports) {
    levels.push_back({0, width, support.first, support.monomials.size()});
  }
  weigh_coefficients();
}

// A coefficient matters as much as its monomial is large, summed over a sample of the points.
void RangeConditions::weigh_coefficients() {
  key_weights.resize(family_->terms);
  std::vector<double> values(family_->terms);
  const std::size_t count = std::min<std::size_t>(size(), 64);
  for (std::size_t i = 0; i < count; ++i) {
    for (const Support& support : family_->supports) {
      Family::write_monomials(support, points_[i * size() / count][0], &values[support.first]);
    }
    for (std::size_t term = 0; term < values.size(); ++term)
      key_weights[term] += std::abs(values[term]);
  }
}

RangeConditions::RangeConditions(std::span<const Range> ranges, std::span<const Id> members,
                                 const Family& family)
    : family_(&family), holds_ranges_(true) {
  width = family.terms;
  ids = members;
  for (const Support& support : family.supports) {
    const std::size_t terms = support.monomials.size();
    levels.push_back({support.first, terms, support.first, terms});
    freedom = std::max(freedom, support.variables);
  }
  rows.resize(members.size() * width);
  parallel_for(members.size(), 1 << 12, [&](std::size_t first, std::size_t last) {
    for (std::size_t i = first; i < last; ++i)
      family.write_coefficients(ranges[members[i]], &rows[i * width]);
  });
}

double RangeConditions::value(std::size_t level, const double* columns,
                              const double* coefficients) const {
  const std::span<const Monomial> monomials = family_->supports[level].monomials;
  double sum = 0;
  for (std::size_t i = 0; i < monomials.size(); ++i) {
    double term = coefficients[i];
    if (holds_ranges_) {
      term *= columns[i];
    } else {
      for (const unsigned char variable : monomials[i]) term *= columns[variable];
    }
    sum += term;
  }
  return sum;
}

// The roles are the reverse of those in a search: the box holds keys, and each object gives a form
// on it. The box takes the first lane of a node, so that the same kernels serve.
void RangeConditions::classify(const multilevel::KeyBox& region,
                               std::span<multilevel::Conflict> conflicts) const {
  AlignedFloats memory(region.low.size() * 2 * fan_out * (sizeof(double) / sizeof(float)));
  auto* box = reinterpret_cast<double*>(memory.data());
  std::fill_n(box, region.low.size() * 2 * fan_out, 0.0);
  for (std::size_t axis = 0; axis < region.low.size(); ++axis) {
    multilevel::store_interval(region.low[axis], region.high[axis], box + axis * 2 * fan_out);
  }
  std::vector<double> monomials(family_->terms);
  for (multilevel::Conflict& conflict : conflicts) {
    const auto inequality = [&](std::size_t level, unsigned char step) {
      Signs signs;
      if (conflict.known.is_open(level)) {
        const Support& support = family_->supports[level];
        if (!holds_ranges_)
          Family::write_monomials(support, points_[conflict.row][0], monomials.data());
        const double* form = holds_ranges_ ? row(conflict.row) + support.first : monomials.data();
        double ignored = 0;
        signs = signs_on_boxes({support, !holds_ranges_, form, form},
                               box + (holds_ranges_ ? 0 : support.first * 2 * fan_out), nullptr, 1,
                               ignored);
        if (((signs.positive | signs.negative) & 1) != 0)
          conflict.known.settle(level, (signs.positive & 1) != 0);
      } else {
        signs = known_signs(conflict.known, level);
      }
      return truth_of<bool>(step, (signs.positive & 1) != 0, (signs.negative & 1) != 0);
    };
    const Truth<bool> truth = evaluate<bool>(family_->steps, family_->depth, inequality);
    using multilevel::Fate;
    conflict.fate = truth.yes ? Fate::hit : truth.no ? Fate::miss : Fate::open;
  }
}

void RangeProbe::set_range(const Range& range, const ShapeList& points, const Family* usual) {
  ranges_ = {&range, 1};
  points_ = points;
  family_ = usual;
  if (usual != nullptr) {
    coefficients.resize(usual->terms);
    if (usual->write_coefficients(range, coefficients.data()))
      return drop_if_vast(key = coefficients);
  }
  const Range* member = &range;
  coefficients.resize(own_family_.emplace(std::span(&member, 1)).terms);
  own_family_->write_coefficients(range, coefficients.data());
}

void RangeProbe::set_point(const ShapeView& point, std::span<const Range> ranges,
                           const Family& family) {
  is_point_ = true;
  ranges_ = ranges;
  points_ = {point, 1};
  family_ = &family;
  coefficients.resize(family.terms);
  std::size_t variables = 1;
  for (const Support& support : family.supports) {
    Family::write_monomials(support, point[0], &coefficients[support.first]);
    variables = std::max(variables, support.variables);
  }
  key.assign(point.nearest, point.nearest + variables);
  drop_if_vast(key);
}

void RangeProbe::set_goal(Goal goal) {
  has_goal_ = true;
  takes_numbers = goal != Goal::report;
  wants_one = goal == Goal::detect;
}

void RangeProbe::set_anchor(std::span<const double> anchor) {
  difference_ = sizes_ = coefficients;
  for (std::size_t i = 0; i < sizes_.size(); ++i) {
    const double shift = anchor.empty() ? 0 : anchor[i];
    difference_[i] -= shift;
    sizes_[i] = std::abs(sizes_[i]) + std::abs(shift);
  }
  node_forms_.clear();
  leaf_forms_.clear();
  quadrics_.clear();
  if (!is_point_) quadrics_.reserve(3 * family().supports.size());
  for (const Support& support : family().supports) {
    const auto quadric = [&](const std::vector<double>& numbers) -> const Quadric* {
      if (is_point_ || !Quadric::suits(support)) return nullptr;
      return &quadrics_.emplace_back(support, &numbers[support.first]);
    };
    const double* sizes = &sizes_[support.first];
    node_forms_.push_back({support, is_point_, &difference_[support.first], sizes,
                           quadric(difference_), quadric(sizes_)});
    leaf_forms_.push_back({support, is_point_, &coefficients[support.first], sizes,
                           anchor.empty() ? node_forms_.back().quadric : quadric(coefficients)});
  }
}

void RangeProbe::judge_node(const multilevel::Columns& columns, const double* node, Known known,
                            multilevel::NodeVerdict& verdict, std::vector<double>& errors) const {
  const Family& own = family();
  if (errors.size() < own.supports.size()) errors.resize(own.supports.size());
  const auto inequality = [&](std::size_t level, unsigned char step) {
    Signs signs;
    if (known.is_open(level)) {
      signs = signs_on_boxes(
          node_forms_[level], node + (is_point_ ? columns.first[level] * 2 * fan_out : 0),
          columns.anchor.empty() ? nullptr : node + columns.anchor[level] * 2 * fan_out, fan_out,
          errors[level]);
      verdict.record(level, signs);
    } else {
      signs = known_signs(known, level);
    }
    return truth_of(step, signs.positive, signs.negative);
  };
  const Truth<Lanes> truth = evaluate<Lanes>(own.steps, own.depth, inequality);
  verdict.hits = truth.yes;
  verdict.misses = truth.no;
}

void RangeProbe::judge_leaves(const multilevel::Columns& columns, const double* leaves,
                              Lanes wanted, Known known, const std::vector<double>& errors,
                              multilevel::LeafVerdicts& verdicts) const {
  const Family& own = family();
  const auto find_signs = [&](std::size_t level, LeafBits& positive, LeafBits& negative) {
    signs_on_leaves(leaf_forms_[level], leaves + (is_point_ ? columns.first[level] * fan_out : 0),
                    columns.width * fan_out, wanted, errors[level], positive, negative);
  };
  // A lone inequality needs no logic: its signs are the verdicts.
  const unsigned char strict_signs = own.steps.size() == 1 ? own.steps[0] & ~if_zero : 0;
  if (strict_signs == if_positive) return find_signs(0, verdicts.hits, verdicts.misses);
  if (strict_signs == if_negative) return find_signs(0, verdicts.misses, verdicts.hits);

  const auto inequality = [&](std::size_t level, unsigned char step) {
    LeafBits positive;
    LeafBits negative;
    if (known.is_open(level)) {
      find_signs(level, positive, negative);
    } else {
      (known_signs(known, level).positive != 0 ? positive : negative).fill(0xffff);
    }
    return truth_of(step, positive, negative);
  };
  const Truth<LeafBits> truth = evaluate<LeafBits>(own.steps, own.depth, inequality);
  verdicts = {truth.yes, truth.no};
}

std::optional<std::size_t> RangeProbe::count_below(const multilevel::Columns& columns,
                                                   const double* children, const double* leaves,
                                                   Lanes wanted,
                                                   const std::vector<double>& errors) {
  if (node_forms_.size() != 1 || node_forms_[0].quadric == nullptr) return std::nullopt;
  const SignCounts counts =
      count_signs(node_forms_[0], leaf_forms_[0], columns, children, leaves, wanted, errors[0]);
  usage.nodes_visited += counts.nodes;
  usage.filtered_pairs += counts.filtered;
  if (counts.positive + counts.negative < counts.nodes * fan_out * fan_out) return std::nullopt;
  const unsigned char step = family().steps[0];
  return ((step & if_positive) != 0 ? counts.positive : 0) +
         ((step & if_negative) != 0 ? counts.negative : 0);
}

void RangeProbe::offer(Id id) {
  if (!has_goal_) return;
  const ShapeView point = points_[is_point_ ? 0 : id];
  exact_point_.resize(point.dimension);
  for (int axis = 0; axis < point.dimension; ++axis)
    exact_point_[axis] = coordinate(point[0], axis);
  if (range_holds(ranges_[is_point_ ? id : 0], exact_point_, exact_fallbacks_)) prove({&id, 1});
}

std::vector<Id> RangeProbe::take_ids() {
  sort_ids(ids_);
  return std::move(ids_);
}

Work RangeProbe::work() const {
  Work work;
  work.nodes_visited = usage.nodes_visited;
  work.filtered_pairs = usage.filtered_pairs;
  work.exact_fallbacks = exact_fallbacks_;
  return work;
}

}  // namespace exact4::detail
