#include <exact4/predicates/detail/cone.hpp>

#include <algorithm>
#include <bitset>
#include <utility>

namespace exact4::detail {
namespace {

using Constraints = std::bitset<128>;

struct ExtremeRay {
  IntegerList direction;
  Constraints tight;
  mpz_class height;  // Over the constraint being added.
};

/// keep_weight * keep - other_weight * other, in lowest terms.
IntegerList combine(const mpz_class& keep_weight, IntegerList keep, const mpz_class& other_weight,
                    const IntegerList& other) {
  mpz_class divisor;
  for (std::size_t i = 0; i < keep.size(); ++i) {
    keep[i] = keep_weight * keep[i] - other_weight * other[i];
    divisor = gcd(divisor, keep[i]);
  }
  if (divisor > 1) {
    for (mpz_class& entry : keep) entry /= divisor;
  }
  return keep;
}

/// All of space, cut down one constraint at a time.
class ShrinkingCone {
 public:
  explicit ShrinkingCone(std::size_t dimension) : lines_(dimension, IntegerList(dimension)) {
    for (std::size_t i = 0; i < dimension; ++i) lines_[i][i] = 1;
  }

  /// Equations must come before inequalities.
  void require_zero(const IntegerList& normal) { give_up_line(normal); }

  void require_non_negative(const IntegerList& normal) {
    IntegerList line = give_up_line(normal);
    if (line.empty()) {
      cut_edges(normal);
    } else {
      for (ExtremeRay& edge : edges_) edge.tight.set(added_);
      edges_.push_back({std::move(line), ~(~Constraints() << added_), 0});
    }
    ++added_;
  }

  Cone generators() const {
    Cone cone{{}, lines_};
    for (const ExtremeRay& edge : edges_) cone.rays.push_back(edge.direction);
    return cone;
  }

 private:
  // If a line crosses the hyperplane, slides all else into the hyperplane along it, and returns its
  // positive half. Otherwise returns an empty vector.
  IntegerList give_up_line(const IntegerList& normal) {
    const auto crossing = std::find_if(lines_.begin(), lines_.end(), [&](const IntegerList& line) {
      return dot(line, normal) != 0;
    });
    if (crossing == lines_.end()) return {};
    IntegerList line = std::move(*crossing);
    lines_.erase(crossing);
    if (dot(line, normal) < 0) {
      for (mpz_class& entry : line) entry = -entry;
    }
    const mpz_class height = dot(line, normal);
    const auto slide = [&](IntegerList& vector) {
      vector = combine(height, vector, dot(vector, normal), line);
    };
    for (IntegerList& other : lines_) slide(other);
    for (ExtremeRay& edge : edges_) slide(edge.direction);
    return line;
  }

  bool adjacent(const ExtremeRay& first, const ExtremeRay& second) const {
    const Constraints common = first.tight & second.tight;
    return std::none_of(edges_.begin(), edges_.end(), [&](const ExtremeRay& third) {
      return &third != &first && &third != &second && (third.tight & common) == common;
    });
  }

  void cut_edges(const IntegerList& normal) {
    for (ExtremeRay& edge : edges_) edge.height = dot(edge.direction, normal);
    std::vector<ExtremeRay> kept;
    for (const ExtremeRay& above : edges_) {
      if (above.height < 0) continue;
      kept.push_back(above);
      if (above.height == 0) {
        kept.back().tight.set(added_);
        continue;
      }
      for (const ExtremeRay& below : edges_) {
        if (below.height >= 0 || !adjacent(above, below)) continue;
        kept.push_back({combine(above.height, below.direction, below.height, above.direction),
                        (above.tight & below.tight).set(added_), 0});
      }
    }
    edges_ = std::move(kept);
  }

  std::vector<IntegerList> lines_;
  std::vector<ExtremeRay> edges_;
  std::size_t added_ = 0;
};

}  // namespace

mpz_class dot(const IntegerList& left, const IntegerList& right) {
  mpz_class sum;
  for (std::size_t i = 0; i < left.size(); ++i) {
    mpz_addmul(sum.get_mpz_t(), left[i].get_mpz_t(), right[i].get_mpz_t());
  }
  return sum;
}

Cone dual_cone(const Cone& cone, std::size_t dimension) {
  ShrinkingCone dual(dimension);
  for (const IntegerList& line : cone.lines) dual.require_zero(line);
  for (const IntegerList& ray : cone.rays) dual.require_non_negative(ray);
  return dual.generators();
}

}  // namespace exact4::detail
