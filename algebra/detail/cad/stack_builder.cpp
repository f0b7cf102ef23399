// Intervals can prove that two roots differ, but never that they are equal. So the number of shared
// roots is found first, from the signs of the resultants below, and then enclosures are narrowed
// until just that many pairs of them meet.

#include <algorithm>
#include <utility>

#include <exact4/algebra/detail/cad/stack.hpp>

namespace exact4::detail::cad {

class Stack::Builder {
 public:
  Builder(Stack& stack, const Projection& projection, Tower& tower, const FactorSigns& signs)
      : stack_(stack),
        fibers_(stack.fibers_),
        tower_(tower),
        signs_(signs),
        level_(tower.size()),
        is_last_level_(level_ + 1 == projection.variable_count()),
        factors_(projection.levels[level_]) {}

  void build() {
    fibers_.reserve(factors_.size());
    for (const ProjectionFactor& factor : factors_) fibers_.push_back(fiber_of(factor));
    number_roots();
    if (level_ > 0) {
      tower_.budget().spend(3.0 * fibers_.size() * fibers_.size());
      for (std::size_t i = 0; i < fibers_.size(); ++i) {
        if (fibers_[i].roots.empty()) continue;
        for (std::size_t j = 0; j < i; ++j) join_shared_roots(i, j);
      }
    }
    order_sections();
  }

 private:
  using Pairs = std::vector<std::pair<FiberRoot*, FiberRoot*>>;

  bool vanishes(const Product& product) const { return sign_of(product, signs_) == Sign::zero; }

  const Form* keep(Multivariate polynomial) {
    return stack_.forms_.emplace_back(std::make_unique<Form>(std::move(polynomial), level_)).get();
  }

  /// The gcd of two polynomials whose resultant vanishes.
  const Form* gcd(const Remainders& remainders) {
    const std::vector<Form>& chain = remainders.higher;
    return &*std::find_if(chain.begin(), chain.end() - 1, [&](const Form& member) {
      return !tower_.is_zero(member.coefficients.back());
    });
  }

  /// The gcd of two polynomials that the projection did not foresee; null if it is constant.
  const Form* gcd(const Multivariate& left, const Multivariate& right) {
    Multivariate common = tower_.gcd(tower_.with_rationals(left, level_),
                                     tower_.with_rationals(right, level_), level_);
    return common.degree(level_) == 0 ? nullptr : keep(std::move(common));
  }

  /// `divisor` is the gcd with the derivative, or null if the real roots are simple.
  Fiber solve(const Form* form, const Form* divisor) {
    Fiber fiber({form, divisor});
    fiber.isolate_roots(tower_);
    if (divisor == nullptr || fiber.roots.empty()) return fiber;
    Fiber repeated = solve(divisor);
    Pairs pairs = meeting_pairs(fiber, repeated);
    narrow_to(repeated.roots.size(), pairs, fiber, repeated);
    for (const auto& [root, again] : pairs) {
      root->multiplicity += again->multiplicity;
      prefer(root->simplest, again->simplest);
    }
    return fiber;
  }

  /// For a form that may have multiple roots.
  Fiber solve(const Form* form) {
    if (form->degree() <= 1) return solve(form, nullptr);
    Fiber fiber({form, nullptr});
    if (fiber.isolate_roots(tower_, 1)) return fiber;
    return solve(form, gcd(form->exact, form->exact.derivative(level_)));
  }

  Fiber fiber_of(const ProjectionFactor& factor) {
    const Form& form = factor.form;
    if (!vanishes(factor.leading)) {
      const Remainders& remainders = factor.with_derivative;
      return solve(&form, vanishes(remainders.resultant) ? gcd(remainders) : nullptr);
    }
    std::vector<Multivariate> lower;
    lower.reserve(form.coefficients.size());
    for (int i = 0; i < form.degree(); ++i) lower.push_back(form.coefficients[i].exact);
    const Multivariate rest =
        tower_.trimmed(Multivariate::from_coefficients(lower, level_), level_);
    if (!rest.is_zero()) return solve(keep(rest));
    // The residue's roots matter only to the levels above.
    if (is_last_level_) return {};
    Fiber fiber = solve(keep(lazard_residue(form.exact)));
    fiber.leading_sign = Sign::zero;
    return fiber;
  }

  /// Gives the variables their values in turn, first dividing out each factor that would vanish.
  Multivariate lazard_residue(Multivariate polynomial) {
    for (int variable = 0; variable < level_; ++variable) {
      while (tower_.is_nullified(polynomial, variable + 1)) {
        polynomial = polynomial.derivative(variable);
      }
    }
    return tower_.trimmed(polynomial, level_);
  }

  static void prefer(Quotient& kept, const Quotient& other) {
    if (other.degree() < kept.degree()) kept = other;
  }

  static Pairs meeting_pairs(Fiber& left, Fiber& right) {
    Pairs pairs;
    for (FiberRoot& a : left.roots) {
      for (FiberRoot& b : right.roots) {
        if (may_meet(a.coarse, b.coarse)) pairs.emplace_back(&a, &b);
      }
    }
    return pairs;
  }

  /// Leaves the pairs that are equal, given how many there are.
  void narrow_to(std::size_t count, Pairs& pairs, Fiber& left, Fiber& right) {
    if (count == 0) pairs.clear();
    for (Fine precision = tower_.first_fine(); pairs.size() > count; ++precision) {
      std::erase_if(pairs, [&](const auto& pair) {
        return !may_meet(left.enclose(*pair.first, tower_, precision),
                         right.enclose(*pair.second, tower_, precision));
      });
    }
  }

  void number_roots() {
    std::size_t count = 0;
    for (const Fiber& fiber : fibers_) count += fiber.roots.size();
    roots_.reserve(count);
    for (std::size_t i = 0; i < fibers_.size(); ++i) {
      for (std::size_t j = 0; j < fibers_[i].roots.size(); ++j) {
        fibers_[i].roots[j].section = roots_.size();
        roots_.push_back({{i, j}, roots_.size()});
      }
    }
  }

  FiberRoot& root_at(RootIndex index) { return fibers_[index.fiber].roots[index.root]; }

  std::size_t leader_of(const FiberRoot& root) const {
    std::size_t number = root.section;
    while (roots_[number].leader != number) number = roots_[number].leader;
    return number;
  }

  /// The root with the narrower enclosure leads, and gets the simpler polynomial.
  void join(const FiberRoot& a, const FiberRoot& b, const Quotient& common) {
    std::size_t leader = leader_of(a);
    std::size_t follower = leader_of(b);
    const auto width = [&](std::size_t number) {
      const CoarseInterval& range = root_at(roots_[number].index).coarse;
      return range.high - range.low;
    };
    if (width(follower) < width(leader)) std::swap(leader, follower);
    roots_[follower].leader = leader;
    Quotient& simplest = root_at(roots_[leader].index).simplest;
    prefer(simplest, root_at(roots_[follower].index).simplest);
    prefer(simplest, common);
  }

  void join_shared_roots(std::size_t i, std::size_t j) {
    Fiber& left = fibers_[i];
    Fiber& right = fibers_[j];
    if (right.roots.empty()) return;
    const Remainders& remainders = factors_[i].with_earlier[j];
    const bool keep_degrees =
        left.quotient().form == &factors_[i].form && right.quotient().form == &factors_[j].form;
    if (keep_degrees && !vanishes(remainders.resultant)) return;

    Pairs pairs = meeting_pairs(left, right);
    const auto is_joined = [&](const auto& pair) {
      return leader_of(*pair.first) == leader_of(*pair.second);
    };
    if (std::ranges::all_of(pairs, is_joined)) return;

    const Form* common = keep_degrees
                             ? gcd(remainders)
                             : gcd(left.quotient().form->exact, right.quotient().form->exact);
    if (common == nullptr) return;
    Quotient simplest{common, nullptr};
    std::size_t count = 1;
    if (common->degree() > 1) {
      const bool is_simple =
          left.quotient().divisor == nullptr || right.quotient().divisor == nullptr;
      const Fiber shared = is_simple ? solve(common, nullptr) : solve(common);
      simplest = shared.quotient();
      count = shared.roots.size();
    }
    narrow_to(count, pairs, left, right);
    for (const auto& [a, b] : pairs) join(*a, *b, simplest);
  }

  /// The roots must differ, unless they are the same object.
  bool is_less(RootIndex a, RootIndex b) {
    if (a.fiber == b.fiber) return a.root < b.root;
    FiberRoot& x = root_at(a);
    FiberRoot& y = root_at(b);
    if (!may_meet(x.coarse, y.coarse)) return is_below(x.coarse, y.coarse);
    for (Fine precision = tower_.first_fine();; ++precision) {
      const FineInterval& u = fibers_[a.fiber].enclose(x, tower_, precision);
      const FineInterval& v = fibers_[b.fiber].enclose(y, tower_, precision);
      if (!may_meet(u, v)) return is_below(u, v);
    }
  }

  void order_sections() {
    std::vector<RootIndex>& sections = stack_.sections_;
    sections.reserve(roots_.size());
    for (std::size_t number = 0; number < roots_.size(); ++number) {
      roots_[number].leader = leader_of(root_at(roots_[number].index));
      if (roots_[number].leader == number) sections.push_back(roots_[number].index);
    }
    std::ranges::sort(sections, [&](RootIndex a, RootIndex b) { return is_less(a, b); });
    for (std::size_t i = 0; i < sections.size(); ++i) root_at(sections[i]).section = i;
    for (const Member& member : roots_) {
      root_at(member.index).section = root_at(roots_[member.leader].index).section;
    }
  }

  /// Until the sections are in order, a root's `section` is its place in roots_.
  struct Member {
    RootIndex index;
    std::size_t leader;
  };

  Stack& stack_;
  std::vector<Fiber>& fibers_;
  Tower& tower_;
  const FactorSigns& signs_;
  int level_;
  bool is_last_level_;
  const std::vector<ProjectionFactor>& factors_;
  std::vector<Member> roots_;
};

Stack::Stack(const Projection& projection, Tower& tower, const FactorSigns& signs) {
  Builder(*this, projection, tower, signs).build();
}

}  // namespace exact4::detail::cad
