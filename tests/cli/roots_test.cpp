#include <tests/cli/program.hpp>
#include <tests/support/catch.hpp>

namespace exact4::test {
namespace {

TEST_CASE("roots prints disjoint intervals with multiplicities") {
  const Shell shell;
  CHECK(shell.output("exact4 roots 'x^2 - 2' --bits 4") == "-23/16 -11/8 1\n11/8 23/16 1\n");
  CHECK(shell.output("exact4 roots '(3*y - 1)^2 * (y + 5)' --bits 3") == "-5 -5 1\n1/4 3/8 2\n");
  CHECK(shell.output("exact4 roots '3*x - 1'") ==
        "6148914691236517205/18446744073709551616 3074457345618258603/9223372036854775808 1\n");
  CHECK(shell.output("exact4 roots 'x*(4*x - 1)' --bits 0") == "0 0 1\n1/4 1/4 1\n");
  CHECK(shell.output("exact4 roots 'x^2 + 1'").empty());
  CHECK(shell.output("exact4 roots 7").empty());
  CHECK(shell.output("exact4 roots --variables t 't^3' --round") == "0 0 3\n");
}

TEST_CASE("roots takes decimals at face value, and rounds each root correctly") {
  const Shell shell;
  const auto rounded = [&](const std::string& polynomial) {
    return shell.output("exact4 roots --round --bits 2 '" + polynomial + "'");
  };
  CHECK(rounded("x^2 - 0.6*x + 0.09") == "0.3 0.3 2\n");
  CHECK(rounded("x^2 + x - 1e-30") == "-1 -1 1\n1e-30 1e-30 1\n");
  CHECK(rounded("x^3 - 2") == "1.2599210498948732 1.2599210498948732 1\n");
  CHECK(rounded("x - 1 - 1/2^53") == "1 1 1\n");
  CHECK(rounded("x - 1 - 1/2^53 - 1e-99") == "1.0000000000000002 1.0000000000000002 1\n");
  CHECK(rounded("x - 4e-324") == "5e-324 5e-324 1\n");
  CHECK(rounded("x + 1e-400") == "-1e-400 -1e-400 1\n");
  CHECK(rounded("x^3 - 2e-1200") == "1.2599210498948732e-400 1.2599210498948732e-400 1\n");
  CHECK(rounded("x^3 - 3e1200") == "1.4422495703074084e+400 1.4422495703074084e+400 1\n");
  CHECK(rounded("x - 9.99999999999999995e399") == "1e+400 1e+400 1\n");
  CHECK(rounded("x - 1.00000000000000005e400") == "1e+400 1e+400 1\n");
}

TEST_CASE("roots takes a polynomial that starts with a minus sign") {
  const Shell shell;
  CHECK(shell.output("exact4 roots '-2*x + 1'") == "1/2 1/2 1\n");
  CHECK(shell.output("exact4 roots '-x^2 + 1' --bits 2") == "-1 -1 1\n1 1 1\n");
  CHECK(shell.output("exact4 roots '-(y + 1)'") == "-1 -1 1\n");
  CHECK(shell.output("exact4 roots --variables t '-t + 2'") == "2 2 1\n");
  CHECK_THAT(shell.refusal("exact4 roots -x+1 x"), EXACT4_CONTAINS("one POLYNOMIAL"));
  CHECK_THAT(shell.refusal("exact4 roots"), EXACT4_CONTAINS("POLYNOMIAL"));
  CHECK(shell.output("exact4 roots -x") == "0 0 1\n");
  CHECK(shell.output("exact4 roots --variables o -o+1 -o -") == "1 1 1\n");
  CHECK(shell.output("exact4 roots -- '-x^2 + 1'") == "-1 -1 1\n1 1 1\n");
}

TEST_CASE("roots says why it has no answer") {
  const Shell shell;
  CHECK_THAT(shell.refusal("exact4 roots 'x - x'"), EXACT4_CONTAINS("every number is a root"));
  CHECK_THAT(shell.refusal("exact4 roots 'x*y'"), EXACT4_CONTAINS("variable"));
  CHECK_THAT(shell.refusal("exact4 roots 'x +'"), EXACT4_CONTAINS("column"));
  CHECK_THAT(shell.refusal("exact4 roots x --bits -1"), EXACT4_CONTAINS("--bits"));
  CHECK_THAT(shell.refusal("exact4 roots x --bits 99999999", 3), EXACT4_CONTAINS("16777216"));
}

}  // namespace
}  // namespace exact4::test
