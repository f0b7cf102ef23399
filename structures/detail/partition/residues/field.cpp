#include <exact4/structures/detail/partition/residues/field.hpp>

#include <algorithm>
#include <numeric>

#include <exact4/kernel/detail/random.hpp>
#include <exact4/kernel/numbers/detail/double_bits.hpp>
#include <exact4/kernel/numbers/detail/gmp.hpp>

namespace exact4::detail::partition {

Field::Field(int prime)
    : prime_(prime),
      offset_(((std::int64_t{1} << 31) / prime + 1) * prime),
      reciprocal_(UINT64_MAX / prime + 1),
      powers_of_two_(2046, 1) {
  const std::size_t one = -least_exponent;
  for (std::size_t at = one + 1; at < powers_of_two_.size(); ++at) {
    powers_of_two_[at] = reduced(2 * powers_of_two_[at - 1]);
  }
  for (std::size_t at = one; at > 0; --at) {
    powers_of_two_[at - 1] = reduced((prime + 1) / 2 * powers_of_two_[at]);
  }
  if (prime >= std::ssize(inverses_)) return;
  for (int value = 1; value < prime; ++value) {
    while (reduced(value * inverses_[value]) != 1) ++inverses_[value];
  }
  // Adding multiples of rows to each other keeps the map invertible.
  Random random(prime);
  for (std::size_t row = 0; row < 5; ++row) mixer_[row][row] = 1;
  for (std::size_t step = 0; step < 40; ++step) {
    const Homogeneous& other = mixer_[(step + 1 + random.bits() % 4) % 5];
    const auto factor = static_cast<int>(random.bits() % prime);
    for (std::size_t k = 0; k < 5; ++k)
      mixer_[step % 5][k] = reduced(mixer_[step % 5][k] + factor * other[k]);
  }
}

int Field::residue_of(double value) const {
  const auto [mantissa, exponent] = decode(value);
  return reduced(static_cast<int>(mantissa % prime_) * powers_of_two_[exponent - least_exponent]);
}

Field::Homogeneous Field::vector_of(const PointView& point) const {
  Homogeneous vector{1};
  for (std::size_t axis = 0; axis < 4; ++axis) {
    if (point.exact == nullptr) {
      vector[axis + 1] = residue_of(point.nearest[axis]);
      continue;
    }
    const MpqView number(point.exact[axis]);
    const auto denominator = static_cast<int>(mpz_fdiv_ui(number.denominator(), prime_));
    vector[axis + 1] =
        reduced(vector[0] * static_cast<int>(mpz_fdiv_ui(number.numerator(), prime_)));
    for (std::size_t k = 0; k <= axis; ++k) vector[k] = reduced(vector[k] * denominator);
  }
  return vector;
}

ResidueRow Field::row_of(const ShapeView& shape) const {
  const Homogeneous a = vector_of(shape[0]);
  const Homogeneous b = vector_of(shape[1]);
  const Homogeneous c = shape.size == 3 ? vector_of(shape[2]) : Homogeneous();
  const auto minor = [&](int i, int j) { return reduced(a[i] * b[j] - a[j] * b[i]); };
  // The two axes of each coordinate, and then the three others, in an even permutation.
  constexpr std::array<std::array<int, 5>, 10> orders{{{0, 1, 2, 3, 4},
                                                       {0, 2, 3, 1, 4},
                                                       {0, 3, 1, 2, 4},
                                                       {0, 4, 2, 1, 3},
                                                       {1, 2, 0, 3, 4},
                                                       {1, 3, 2, 0, 4},
                                                       {1, 4, 0, 2, 3},
                                                       {2, 3, 0, 1, 4},
                                                       {2, 4, 1, 0, 3},
                                                       {3, 4, 0, 1, 2}}};
  ResidueRow row;
  for (std::size_t at = 0; at < row.size(); ++at) {
    const auto [i, j, k, l, m] = orders[at];
    const int value = shape.size == 2
                          ? minor(i, j)
                          : reduced(c[k] * minor(l, m) - c[l] * minor(k, m) + c[m] * minor(k, l));
    row[at] = static_cast<std::int16_t>(2 * value > prime_ ? value - prime_ : value);
  }
  return row;
}

Field::Homogeneous Field::mixed(const Homogeneous& vector) const {
  Homogeneous image;
  for (std::size_t row = 0; row < 5; ++row) {
    image[row] = reduced(std::inner_product(vector.begin(), vector.end(), mixer_[row].begin(), 0));
  }
  return image;
}

Field::Triple Field::cross(const Homogeneous& first, const Homogeneous& second) const {
  const auto minor = [&](int i, int j) {
    return reduced(first[i] * second[j] - first[j] * second[i]);
  };
  return {minor(1, 2), minor(2, 0), minor(0, 1)};
}

std::optional<ResidueChart> Field::chart_of(const ShapeView& shape) const {
  const Homogeneous a = mixed(vector_of(shape[0]));
  const Homogeneous b = mixed(vector_of(shape[1]));
  const Triple shadow = cross(a, b);
  const auto lead =
      std::ranges::find_if(shadow, [](int value) { return value != 0; }) - shadow.begin();
  if (lead == 3) return std::nullopt;
  // A line takes the forms of some flat that holds it.
  Homogeneous c{};
  c[lead] = 1;
  if (shape.size == 3) c = mixed(vector_of(shape[2]));
  const int volume = reduced(std::inner_product(shadow.begin(), shadow.end(), c.begin(), 0));
  if (volume == 0) return std::nullopt;

  ResidueChart chart;
  const Triple for_a = cross(b, c);
  const Triple for_b = cross(c, a);
  for (std::size_t form = 0; form < 2; ++form) {
    for (std::size_t k = 0; k < 3; ++k) {
      const int sum = a[3 + form] * for_a[k] + b[3 + form] * for_b[k] + c[3 + form] * shadow[k];
      chart.forms[form][k] = reduced(sum * inverses_[volume]);
    }
  }
  chart.shadow = position_of(shadow);
  return chart;
}

std::size_t Field::position_of(const Triple& point) const {
  const int inverse = inverses_[point[0] != 0 ? point[0] : point[1]];
  if (point[0] != 0) return reduced(point[1] * inverse) * prime_ + reduced(point[2] * inverse);
  return prime_ * prime_ + (point[1] != 0 ? reduced(point[2] * inverse) : prime_);
}

std::vector<std::size_t> Field::slices_on(const Triple& equation) const {
  // Its first coordinate that is not 0 is 1, so that one follows from the two others.
  const std::size_t lead = std::ranges::find(equation, 1) - equation.begin();
  const std::size_t second = (lead + 1) % 3;
  const std::size_t third = (lead + 2) % 3;
  std::vector<std::size_t> positions(prime_ + 1);
  for (int step = 0; step <= prime_; ++step) {
    Triple point;
    point[second] = step < prime_ ? 1 : 0;
    point[third] = step < prime_ ? step : 1;
    point[lead] = reduced(-equation[second] * point[second] - equation[third] * point[third]);
    positions[step] = position_of(point);
  }
  return positions;
}

Field::Triple Field::slice(std::size_t position) const {
  const int row = static_cast<int>(position) / prime_;
  const int column = static_cast<int>(position) % prime_;
  if (row < prime_) return {1, row, column};
  return row == prime_ ? Triple{0, 1, column} : Triple{0, 0, 1};
}

}  // namespace exact4::detail::partition
