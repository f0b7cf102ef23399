#include <exact4/predicates/contact.hpp>

#include <exact4/kernel/error.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/oracle/oracle.hpp>
#include <tests/support/oracle/scene.hpp>
#include <tests/support/tally.hpp>

namespace exact4::test {
namespace {

std::string interval(const std::optional<Contact>& piece) {
  if (!piece) return "none";
  return piece->enter.to_string() + ".." + (piece->leave ? piece->leave->to_string() : "inf");
}

TEST_CASE("contact agrees with the oracle for every kind of shape") {
  const Family family = GENERATE(from_range(all_families()));
  CAPTURE(family);
  std::vector<Form> forms = all_forms();
  forms.insert(forms.end(), 10, tetrahedron_form);
  Random random(1);
  Tally met;
  Tally single_point;
  for (int round = 0; round < rounds(8); ++round) {
    for (const Form form : forms) {
      Scene scene(family, random.bits());
      const Shape path = scene.shape(round % 2 == 0 ? segment_form : ray_form);
      const Shape shape = scene.shape(form);
      CAPTURE(describe(path), describe(shape));
      const std::optional<Contact> expected = oracle::contact(path, shape);
      REQUIRE(interval(contact(path, shape)) == interval(expected));
      met.add(expected.has_value());
      if (expected) single_point.add(expected->leave == expected->enter);
    }
  }
  CHECK_VARIETY(met.rarer_share() > 0.1);
  CHECK_VARIETY(single_point.rarer_share() > 0.1);
}

TEST_CASE("a collapsed path is in contact for every t or none") {
  const Point x{1, 0, 0, 0};
  const Simplex segment{Point(), 2 * x};
  CHECK(interval(contact(Simplex{x, x}, segment)) == "0..1");
  CHECK(interval(contact(Ray(x, x), segment)) == "0..inf");
  CHECK(interval(contact(Ray(3 * x, 3 * x), segment)) == "none");
}

TEST_CASE("only segments and rays are paths") {
  const Point x{1, 0, 0, 0};
  CHECK_THROWS_AS(contact(x, x), ArgumentError);
  CHECK_THROWS_AS(contact(Flat{Point(), x}, x), ArgumentError);
  CHECK_THROWS_AS(contact(Simplex{Point(), x, x}, x), ArgumentError);
  CHECK_THROWS_AS(contact(Swept(x, x), x), ArgumentError);
}

}  // namespace
}  // namespace exact4::test
