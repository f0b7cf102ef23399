#include <exact4/solids/rounding.hpp>

#include <bench/row.hpp>
#include <tests/support/rounding_cases.hpp>

namespace exact4::bench {
namespace {

Figures mended(const std::string& kind, Mesh (test::RoundingCases::*make)(), double most_refused) {
  constexpr int count = 200;
  double harmed = 0;
  double refused = 0;
  for (int seed = 0; seed < count; ++seed) {
    test::RoundingCases cases(seed);
    const Mesh exact = (cases.*make)();
    harmed += test::is_sound_rounding(exact, round_to_doubles(exact)) ? 0 : 1;
    try {
      if (!test::is_sound_rounding(exact, round_and_mend(exact, 1).mesh)) {
        throw std::runtime_error("the mesh of seed " + std::to_string(seed) + " is not sound");
      }
    } catch (const RoundingError&) {
      ++refused;
    }
  }
  return {{"of " + std::to_string(count) + " rounded " + kind + ", those that do not end sound",
           refused, "the nearest doubles", harmed, most_refused, Goal::footprint, Unit::number}};
}

const Row slices_row("rounding/slices",
                     [] { return mended("slices", &test::RoundingCases::slice, 0); });
const Row booleans_row("rounding/booleans",
                       [] { return mended("Booleans", &test::RoundingCases::boolean, 10); });

}  // namespace
}  // namespace exact4::bench
