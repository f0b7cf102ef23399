#include <exact4/kernel/detail/circle.hpp>

namespace exact4::detail {
namespace {

constexpr unsigned fraction_bits = 128;

mpz_class floor_of(const mpq_class& value) {
  mpz_class floor;
  mpz_fdiv_q(floor.get_mpz_t(), value.get_num_mpz_t(), value.get_den_mpz_t());
  return floor;
}

/// Taylor series in fixed point, for at most 45 degrees either way.
CirclePoint by_series(const mpq_class& degrees) {
  const mpz_class one = mpz_class(1) << fraction_bits;
  const mpz_class pi("3243f6a8885a308d313198a2e03707344", 16);
  const mpq_class scaled_radians = degrees * pi / 180;
  const mpz_class square = floor_of(scaled_radians * scaled_radians / one);
  mpz_class cosine;
  mpz_class sine_over_angle;
  mpz_class term = one;
  for (unsigned power = 0; term != 0; power += 2) {
    cosine += term;
    sine_over_angle += term / (power + 1);
    term = -term * square / one / ((power + 1) * (power + 2));
  }
  return {mpq_class(cosine) / one, scaled_radians * sine_over_angle / one / one};
}

/// The first convergent of the continued fraction that is right to eight digits.
mpq_class simplify(const mpq_class& value) {
  mpz_class numerator = 1, earlier_numerator = 0;
  mpz_class denominator = 0, earlier_denominator = 1;
  for (mpq_class rest = value;;) {
    const mpz_class whole = floor_of(rest);
    earlier_numerator += whole * numerator;
    earlier_denominator += whole * denominator;
    numerator.swap(earlier_numerator);
    denominator.swap(earlier_denominator);
    mpq_class convergent(numerator, denominator);
    if (abs(convergent - value) * 100000000 <= abs(value)) return convergent;
    rest = 1 / (rest - whole);
  }
}

CirclePoint by_half_angle(const mpq_class& degrees) {
  const CirclePoint near = by_series(abs(degrees));
  const mpq_class tangent = sgn(degrees) * simplify(near.sine / (1 + near.cosine));
  const mpq_class square = tangent * tangent;
  return {(1 - square) / (1 + square), 2 * tangent / (1 + square)};
}

CirclePoint by_quarter_turns(const mpq_class& degrees,
                             CirclePoint (*small_turn)(const mpq_class&)) {
  // Halves round towards zero, so that opposite angles give inverse rotations.
  const mpz_class quarters = sgn(degrees) * -floor_of((45 - abs(degrees)) / 90);
  CirclePoint point = small_turn(degrees - 90 * quarters);
  for (auto turns = mpz_fdiv_ui(quarters.get_mpz_t(), 4); turns > 0; --turns) {
    point = {-point.sine, point.cosine};
  }
  return point;
}

}  // namespace

CirclePoint near_circle(const mpq_class& degrees) { return by_quarter_turns(degrees, by_series); }

CirclePoint on_circle(const mpq_class& degrees) { return by_quarter_turns(degrees, by_half_angle); }

}  // namespace exact4::detail
