#pragma once

#include <memory>
#include <span>
#include <vector>

#include <exact4/algebra/detail/cad/projection.hpp>
#include <exact4/algebra/detail/cad/tower.hpp>

namespace exact4::detail::cad {

/// The signs of the projection factors at a point, by level.
using FactorSigns = std::vector<std::vector<Sign>>;

inline Sign sign_of(const Product& product, const FactorSigns& signs) {
  Sign sign = product.constant;
  for (const Product::Part& part : product.parts) {
    const Sign factor = signs[part.level][part.index];
    sign = sign * (part.multiplicity % 2 == 1 ? factor : factor * factor);
  }
  return sign;
}

/// The line over a sample point, cut at the roots of the next level's factors. Positions count the
/// pieces from below: the even ones are open sectors, the odd ones sections.
class Stack {
 public:
  /// `signs` are those at the tower's point, for the levels that it has.
  Stack(const Projection& projection, Tower& tower, const FactorSigns& signs);

  std::size_t size() const { return 2 * sections_.size() + 1; }
  /// Of the level's factors.
  void signs_at(std::size_t position, std::vector<Sign>& signs) const;

  /// Chooses a short dyadic number in each sector. The tower must be as it was at construction.
  void choose_samples(Tower& tower);
  /// Needs choose_samples(). The stack must outlive the tower's new coordinate.
  void push_sample(std::size_t position, Tower& tower) const;

  /// The position of the tower's last coordinate, which lies on this line.
  std::size_t locate(Tower& tower) const;

 private:
  class Builder;

  struct RootIndex {
    std::size_t fiber;
    std::size_t root;
  };

  std::size_t locate_root_of(Fiber fiber, Tower& tower) const;

  /// One for each factor. That of a nullified factor has the roots of its Lazard residue, and no
  /// leading sign.
  std::vector<Fiber> fibers_;
  /// One root stands for each.
  std::vector<RootIndex> sections_;
  std::vector<Rational> sector_samples_;
  /// The polynomials that were made for this point alone.
  std::vector<std::unique_ptr<const Form>> forms_;
};

}  // namespace exact4::detail::cad
