#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include <exact4/algebra/algebraic.hpp>
#include <exact4/algebra/polynomial.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/sign.hpp>
#include <exact4/kernel/owning_span.hpp>
#include <exact4/kernel/progress.hpp>

namespace exact4 {

/// The limit that was reached is a budget of steps.
class BudgetError : public LimitError {
 public:
  using LimitError::LimitError;
};

struct CadOptions {
  /// The most steps of work for one call, past which it throws BudgetError. A step is about a
  /// microsecond, reckoned from the sizes of the operands, so the outcome is the same on every run.
  /// Another version of the library may reckon differently.
  std::uint64_t budget = 200'000'000;
  /// 0 means all. The result is the same for every number.
  unsigned threads = 0;
  /// Counts the cells of the first variable's line, as they are lifted.
  Progress progress = {};
};

/// A cell in a zero set. It is monotone: the graph of a continuous function over an open cell in
/// the space of its free variables, whose number is its dimension.
struct Stratum {
  std::size_t cell;
  std::vector<std::size_t> free_variables;
};

/// One coordinate of a sample point. Its polynomial over the rationals can have a degree in the
/// thousands, so it may instead be given over the coordinates before it.
struct SampleCoordinate {
  std::optional<Algebraic> value;
  /// Set if `value` is not. Once the earlier variables have their values, the coordinate is the
  /// polynomial's only distinct root in the interval.
  Polynomial polynomial = {};
  RationalInterval interval = {};
  /// Set with `polynomial`; ties go to even.
  double nearest = 0;
};

/// A cylindrical algebraic decomposition: connected cells that partition R^n, in each of which
/// every polynomial keeps one sign. Cells count from 0 in the lexicographic order of their sample
/// points. They are not always the fewest possible, and another version may find others. Copies are
/// cheap, and safe to use from different threads. An index out of range, or a point with the wrong
/// number of coordinates, gets an ArgumentError.
class Cad {
 public:
  /// The last variable is projected first. Throws ArgumentError if there are no variables, or
  /// fewer than the polynomials have.
  Cad(std::span<const Polynomial> polynomials, std::size_t variable_count,
      const CadOptions& options = {});
  // Moving copies, so that no decomposition is ever left empty.
  Cad(const Cad&) = default;
  Cad& operator=(const Cad&) = default;

  std::size_t variable_count() const noexcept;
  std::span<const Polynomial> polynomials() const& noexcept;
  OwningSpan<Polynomial> polynomials() const&& noexcept { return {polynomials(), data_}; }
  std::size_t cell_count() const noexcept;
  /// The steps that the constructor took: the least budget that is enough for it.
  std::uint64_t steps() const noexcept;

  std::size_t dimension(std::size_t cell) const;
  /// In the order of the polynomials.
  std::span<const Sign> signs(std::size_t cell) const&;
  OwningSpan<Sign> signs(std::size_t cell) const&& { return {signs(cell), data_}; }
  /// For each variable, the cell's place in its stack, counted from 0 and from below. Even places
  /// are open intervals, odd ones roots.
  std::vector<std::size_t> positions(std::size_t cell) const;

  /// A point in the cell, rational in each free variable. Its coordinates get their polynomials in
  /// this call, and may cost more than the decomposition did.
  std::vector<Algebraic> sample(std::size_t cell) const;
  /// The same for many cells at once, which is much faster if they ascend.
  std::vector<std::vector<Algebraic>> samples(std::span<const std::size_t> cells) const;
  /// For more than fit in memory: `visit` gets the cells slice by slice, in order. A coordinate has
  /// no `value` if the total degrees of its polynomial and those that it rests on multiply to more
  /// than `max_degree`.
  using SampleVisitor = std::function<void(std::span<const std::size_t> cells,
                                           std::span<const std::vector<SampleCoordinate>> samples)>;
  void visit_samples(std::span<const std::size_t> cells, int max_degree,
                     const SampleVisitor& visit) const;

  /// The cell that holds the point.
  std::size_t locate(std::span<const Algebraic> point) const;
  std::size_t locate(std::span<const Rational> point) const;

  /// The cells that make up the zero set of one of the polynomials, ascending.
  std::vector<Stratum> strata(std::size_t polynomial) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;
};

/// Asks that a polynomial have one of these signs.
struct SignCondition {
  Polynomial polynomial;
  std::vector<Sign> allowed;
};

/// A point of R^n that meets all the conditions, or nothing if there is none. Where no zero is
/// allowed, it is rational. It chooses the order of the variables, often costs far less than a Cad,
/// and reports no progress.
std::optional<std::vector<Algebraic>> find_point(std::span<const SignCondition> conditions,
                                                 std::size_t variable_count,
                                                 const CadOptions& options = {});

}  // namespace exact4
