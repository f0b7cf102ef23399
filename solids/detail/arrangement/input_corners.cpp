#include <exact4/solids/detail/arrangement/input_corners.hpp>

#include <exact4/kernel/detail/scratch.hpp>

namespace exact4::detail::arrangement {
namespace {

struct Workspace {
  std::array<IntegerVector<4>, 3> edges;
  IntegerVector<4> normal;
  std::array<mpz_class, 6> minors;
  mpz_class divisor, near_factor, far_factor, value;
  Homogeneous<4> function;
};

Workspace& workspace() {
  thread_local Scratch<Workspace> scratch;
  return *scratch;
}

/// A positive multiple of to - from.
void exact_edge(const Homogeneous<4>& from, const Homogeneous<4>& to, IntegerVector<4>& edge,
                Workspace& work) {
  work.divisor = gcd(from[4], to[4]);
  mpz_divexact(work.far_factor.get_mpz_t(), from[4].get_mpz_t(), work.divisor.get_mpz_t());
  mpz_divexact(work.near_factor.get_mpz_t(), to[4].get_mpz_t(), work.divisor.get_mpz_t());
  for (int axis = 0; axis < 4; ++axis) {
    set_product(edge[axis], to[axis], work.far_factor);
    minus_product(edge[axis], from[axis], work.near_factor);
  }
}

}  // namespace

const Homogeneous<4>& InputCorners::lifted(Generator corner) const {
  return lifted_.get(corner, [&] { return to_homogeneous(points_[corner]); });
}

BallVector InputCorners::normal(const InputHyperplane& hyperplane) const {
  const auto edge = [&](int index) {
    const Generator generator = hyperplane.generators[index];
    if (generator < first_axis) {
      return difference(points_[generator], points_[hyperplane.generators[0]]);
    }
    BallVector direction;
    direction[generator - first_axis].centre = 1;
    return direction;
  };
  const int first = hyperplane.is_negated ? 2 : 1;
  return cross(edge(first), edge(3 - first), edge(3));
}

void InputCorners::exact(const InputHyperplane& hyperplane, Homogeneous<4>& function) const {
  Workspace& work = workspace();
  const Homogeneous<4>& origin = lifted(hyperplane.generators[0]);
  for (int index = 0; index < 3; ++index) {
    const Generator generator = hyperplane.generators[index + 1];
    if (generator < first_axis) {
      exact_edge(origin, lifted(generator), work.edges[index], work);
      continue;
    }
    for (Generator axis = 0; axis < 4; ++axis) {
      work.edges[index][axis] = static_cast<int>(generator == first_axis + axis);
    }
  }
  const int first = hyperplane.is_negated ? 1 : 0;
  cross(work.edges[first], work.edges[1 - first], work.edges[2], work.normal, work.minors);
  function[4] = 0;
  for (int axis = 0; axis < 4; ++axis) {
    set_product(function[axis], work.normal[axis], origin[4]);
    minus_product(function[4], work.normal[axis], origin[axis]);
  }
}

Sign InputCorners::side(const InputHyperplane& hyperplane, const Point& point) const {
  const BallVector offset = difference(point, points_[hyperplane.generators[0]]);
  if (const auto sign = dot(normal(hyperplane), offset).sign()) return *sign;
  Workspace& work = workspace();
  exact(hyperplane, work.function);
  dot(work.function, to_homogeneous(point), work.value);
  return sign_of(work.value);
}

Sign InputCorners::side(const InputHyperplane& hyperplane, Generator generator) const {
  if (generator < first_axis) return side(hyperplane, points_[generator]);
  if (const auto sign = normal(hyperplane)[generator - first_axis].sign()) return *sign;
  Homogeneous<4>& function = workspace().function;
  exact(hyperplane, function);
  return sign_of(function[generator - first_axis]);
}

}  // namespace exact4::detail::arrangement
