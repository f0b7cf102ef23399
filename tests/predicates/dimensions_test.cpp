#include <exact4/predicates/detail/generators.hpp>
#include <exact4/predicates/detail/pair_tests.hpp>
#include <exact4/predicates/detail/passage.hpp>

#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/oracle/oracle.hpp>
#include <tests/support/oracle/scene.hpp>
#include <tests/support/tally.hpp>

namespace exact4::test {
namespace {

TEST_CASE("the pair tests agree with the oracle in other dimensions") {
  const int dimension = GENERATE(2, 3, 5, 6);
  const std::vector<Family> families = all_families();
  std::vector<Form> forms = all_forms(dimension);
  std::erase_if(forms, [](Form form) { return form.points > 10; });
  Random random(dimension);
  Tally outcomes;
  std::uint64_t fallbacks = 0;
  for (int round = 0; round < rounds(200); ++round) {
    Scene scene(random.pick(families), random.bits(), {.dimension = dimension, .places = 2});
    const AnyShape first = scene.any_shape(round % 3 == 0 ? segment_form : random.pick(forms));
    const AnyShape second = scene.any_shape(random.pick(forms));
    INFO(describe(first.view()) << "\n" << describe(second.view()));
    const bool meet = oracle::meet(first.view(), second.view());
    outcomes.add(meet);
    REQUIRE(detail::meet(first.view(), second.view(), fallbacks) == meet);
    if (detail::is_path(first.form.kind, first.form.points)) {
      REQUIRE(detail::find_contact(first.view(), second.view(), fallbacks) ==
              oracle::contact(first.view(), second.view()));
    }
  }
  CHECK_VARIETY(outcomes.rarer_share() > 0.1);
  CHECK_VARIETY(fallbacks > 0);
}

}  // namespace
}  // namespace exact4::test
