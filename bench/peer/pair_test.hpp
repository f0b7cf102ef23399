#pragma once

#include <CGAL/Epick_d.h>

#include <array>
#include <bit>
#include <boost/iterator/indirect_iterator.hpp>

namespace exact4::peer {

using Kernel = CGAL::Epick_d<CGAL::Dimension_tag<4>>;
using CgalPoint = Kernel::Point_d;

enum class Verdict { miss, hit, degenerate };

/// Whether a query of Q vertices meets an object of N. Two simplices in R^4 meet exactly if two of
/// their faces with six vertices in all do, and those meet if the signs of the six points' affine
/// dependence split them into the two faces. No orientation is computed twice, or needlessly.
template <int Q, int N>
class PairTest {
 public:
  PairTest(const CgalPoint* query, const CgalPoint* object) {
    for (int i = 0; i < Q; ++i) points_[i] = query + i;
    for (int i = 0; i < N; ++i) points_[Q + i] = object + i;
    known_.fill(unknown);
  }

  Verdict simplices() {
    if (N == 4 && separates(object_mask, query_mask)) return Verdict::miss;
    if (Q == 4 && separates(query_mask, object_mask)) return Verdict::miss;
    Verdict verdict = Verdict::miss;
    for (const unsigned six : sixes) {
      const Verdict part = radon(six, six);
      if (part == Verdict::hit) return part;
      if (part == Verdict::degenerate) verdict = part;
    }
    return verdict;
  }

  /// A ray is a segment whose origin may take a weight of either sign.
  Verdict ray() {
    const Verdict verdict = radon(all_mask, all_mask & ~1U);
    const bool is_collapsed = verdict == Verdict::hit && *points_[0] == *points_[1];
    return is_collapsed ? Verdict::degenerate : verdict;
  }

 private:
  static constexpr unsigned all_mask = (1U << (Q + N)) - 1;
  static constexpr unsigned query_mask = (1U << Q) - 1;
  static constexpr unsigned object_mask = all_mask & ~query_mask;
  static constexpr signed char unknown = 2;
  static constexpr auto sixes = [] {
    std::array<unsigned, Q + N == 6 ? 1 : Q + N == 7 ? 7 : 28> masks{};
    for (unsigned mask = 0, count = 0; mask <= all_mask; ++mask) {
      if (std::popcount(mask) == 6) masks[count++] = mask;
    }
    return masks;
  }();

  int orientation(unsigned five) {
    if (known_[five] == unknown) {
      std::array<const CgalPoint*, 5> chosen{};
      for (unsigned rest = five, i = 0; i < 5; rest &= rest - 1, ++i) {
        chosen[i] = points_[std::countr_zero(rest)];
      }
      known_[five] = Kernel::Orientation_d()(boost::make_indirect_iterator(chosen.cbegin()),
                                             boost::make_indirect_iterator(chosen.cend()));
    }
    return known_[five];
  }

  bool separates(unsigned tetrahedron, unsigned others) {
    const int side = orientation(tetrahedron | (others & -others));
    for (unsigned rest = others; rest != 0; rest &= rest - 1) {
      if (side * orientation(tetrahedron | (rest & -rest)) <= 0) return false;
    }
    return true;
  }

  Verdict radon(unsigned six, unsigned tested) {
    int common = 0;
    int parity = 1;
    for (unsigned rest = six; rest != 0; rest &= rest - 1, parity = -parity) {
      const unsigned point = rest & -rest;
      if ((point & tested) == 0) continue;
      const int sign = ((point & query_mask) != 0 ? parity : -parity) * orientation(six & ~point);
      if (sign * common < 0) return Verdict::miss;
      if (sign != 0) common = sign;
    }
    return common != 0 ? Verdict::hit : Verdict::degenerate;
  }

  std::array<const CgalPoint*, Q + N> points_;
  std::array<signed char, all_mask + 1> known_;
};

}  // namespace exact4::peer
