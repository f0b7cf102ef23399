#pragma once

#include <utility>
#include <vector>

#include <exact4/algebra/algebraic.hpp>
#include <exact4/algebra/univariate.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4 {

struct Root {
  Algebraic value;
  int multiplicity = 1;
};

/// The closed interval from `low` to `high` holds the root.
struct RootEnclosure {
  Rational low;
  Rational high;
  int multiplicity = 1;
};

/// The distinct real roots of a polynomial, or the news that it is the zero polynomial.
template <class Item>
class RootSet {
 public:
  explicit RootSet(std::vector<Item> list) noexcept : list_(std::move(list)) {}
  static RootSet everything() noexcept { return RootSet(); }

  /// Whether every number is a root.
  bool is_everything() const noexcept { return everything_; }

  /// Ascending. Throws ArgumentError if is_everything(), which an empty list would misreport.
  const std::vector<Item>& list() const& {
    require_list();
    return list_;
  }
  std::vector<Item> list() const&& { return list(); }
  std::vector<Item> list() && {
    require_list();
    return std::move(list_);
  }

 private:
  RootSet() noexcept : everything_(true) {}
  void require_list() const {
    if (everything_) throw ArgumentError("every number is a root of the zero polynomial");
  }

  std::vector<Item> list_;
  bool everything_ = false;
};

RootSet<Root> real_roots(const Univariate& polynomial);

/// Those in the closed interval. Throws ArgumentError if low > high.
RootSet<Root> real_roots(const Univariate& polynomial, const Rational& low, const Rational& high);

/// Disjoint intervals, each at most 2^-bits wide, and a single point for a multiple of 2^-bits.
/// Throws ArgumentError if bits is negative, and LimitError if it exceeds 2^24.
RootSet<RootEnclosure> enclose_roots(const Univariate& polynomial, int bits);

}  // namespace exact4
