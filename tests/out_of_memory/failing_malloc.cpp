// Makes each allocation of a job fail in turn, in C++, GMP and FLINT alike. The job must throw
// std::bad_alloc, and then give the right answer again, on the same objects.
#include <cstdio>
#include <cstdlib>
#include <functional>
#include <new>
#include <string>
#include <vector>

#include <exact4/exact4.hpp>

namespace {

/// The allocations that are left before one fails; none does while this is negative.
long countdown = -1;

bool is_granted() {
  if (countdown < 0) return true;
  return countdown-- > 0;
}

}  // namespace

// NOLINTBEGIN(bugprone-reserved-identifier, readability-identifier-naming)
extern "C" {
void* __libc_malloc(std::size_t);
void* __libc_calloc(std::size_t, std::size_t);
void* __libc_realloc(void*, std::size_t);

void* malloc(std::size_t bytes) noexcept { return is_granted() ? __libc_malloc(bytes) : nullptr; }
void* calloc(std::size_t count, std::size_t bytes) noexcept {
  return is_granted() ? __libc_calloc(count, bytes) : nullptr;
}
void* realloc(void* block, std::size_t bytes) noexcept {
  return is_granted() ? __libc_realloc(block, bytes) : nullptr;
}
}
// NOLINTEND(bugprone-reserved-identifier, readability-identifier-naming)

namespace {

using namespace exact4;
using Job = std::function<std::string()>;

/// `prepare` makes the objects that outlive a failure.
bool survives(const char* name, const std::function<Job()>& prepare) {
  const std::string expected = prepare()();
  Job job = prepare();
  countdown = 1L << 40;
  job();
  const long total = (1L << 40) - countdown;
  countdown = -1;

  const char* rounds = std::getenv("EXACT4_ROUNDS");
  const long step =
      1 + total / static_cast<long>(150 * (rounds ? std::strtod(rounds, nullptr) : 1));
  int failures = 0;
  for (long granted = 0; granted < total; granted += step) {
    job = prepare();
    std::string answer = expected;
    try {
      countdown = granted;
      answer = job();
    } catch (const std::bad_alloc&) {
      ++failures;
    }
    countdown = -1;
    const bool is_right_at_once = answer == expected;
    if (is_right_at_once && (answer = job()) == expected) continue;
    std::printf("%s, %s allocation %ld failed:\n%s\ninstead of\n%s\n", name,
                is_right_at_once ? "after" : "when", granted, answer.c_str(), expected.c_str());
    return false;
  }
  std::printf("%s: %d failures among %ld allocations\n", name, failures, total);
  return failures > 10;
}

Rational long_fraction(int seed) {
  return {Rational(std::string(60 + seed, '7')), Rational(std::string(58 + seed, '3') + "1")};
}

Job arithmetic() {
  const Rational unreduced(std::string(90, '8') + "/" + std::string(80, '6'));
  return [=] {
    Rational sum = unreduced;
    for (int k = 0; k < 6; ++k) sum = sum * long_fraction(k) + unreduced;
    return sum.to_string();
  };
}

Job shooting() {
  const Transform turn = Transform::rotation(0, 3, 17).then(Transform::scaling(long_fraction(0)));
  const Index index(turn(regular_polytope("16-cell")), {.threads = 1});
  const Point through = turn(Point{1, 1, 0, 0});
  return [=] {
    const Hit hit = index.first_hit(Ray{Point(), through}).value();
    return hit.parameter.to_string() + ' ' + std::to_string(Pairs::improper(index).count());
  };
}

Job refining() {
  const Algebraic root = real_roots(Univariate{-long_fraction(1), 0, 0, 1}).list()[0].value;
  return [=] { return root.enclosure(900).low.to_string() + (root * root + root).to_string(); };
}

Job factoring() {
  const Polynomial first = parse_polynomial("x^3*y - 12345678901234567890123*y^2 + z + 1");
  const Polynomial second = parse_polynomial("98765432109876543210987*x^2 - y*z - 7");
  return [=] {
    std::string text = resultant(first, second, 0).to_string();
    for (const auto& factor : factors(first * second * second)) text += factor.base.to_string();
    return text;
  };
}

Job dense() {
  const Univariate first = pow(Univariate{long_fraction(0).numerator(), 3, -1}, 3);
  const Univariate second = pow(Univariate{-7, long_fraction(2).numerator()}, 4);
  return [=] {
    return gcd(first * second, first.derivative()).to_string() + (first % second).to_string() +
           resultant(first, second).to_string() + factors(first * second)[1].base.to_string();
  };
}

Job decomposing() {
  const std::vector curves{parse_polynomial("x^2 + y^2 - 1000000000000000000000003"),
                           parse_polynomial("x*y - 1")};
  return [=] {
    const Cad cad(curves, 2, {.threads = 1});
    return std::to_string(cad.cell_count()) + cad.sample(cad.cell_count() / 3)[1].to_string();
  };
}

Job combining() {
  const Mesh cell = regular_polytope("5-cell");
  const Solid first(cell);
  const Solid second(Transform::translation({Rational(1, 3), 0, 0, 0})(cell));
  return [=] {
    return volume(boolean(Operation::intersect, {first, second}, {.threads = 1}).mesh, 1)
        .to_string();
  };
}

}  // namespace

int main() {
  std::setvbuf(stdout, nullptr, _IONBF, 0);
  const bool is_sound = survives("arithmetic", arithmetic) && survives("shooting", shooting) &&
                        survives("refining", refining) && survives("factoring", factoring) &&
                        survives("dense", dense) && survives("decomposing", decomposing) &&
                        survives("combining", combining);
  return is_sound ? 0 : 1;
}
