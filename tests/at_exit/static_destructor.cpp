// Thread-local objects end before static ones. The library must still work after that.
#include <cstdlib>
#include <sstream>
#include <string>

#include <exact4/exact4.hpp>

namespace {

using namespace exact4;

std::string answers() {
  const Rational third(1, 3);
  const Point inside{third, third, third, third * third};
  const Index index(generate("large", 600), {.engine = Engine::bvh});
  const Ray ray{inside, {1, 1, 1, 1}};
  std::ostringstream text;
  text << index.count(ray) << ' ' << index.first_hit(ray).value().parameter << ' '
       << index.count(generate("segments", 100)).back() << ' '
       << intersects(inside, Simplex{Point(), inside + inside});
  return text.str();
}

struct AskAgain {
  ~AskAgain() {
    if (answers() != expected) std::_Exit(1);
  }
  std::string expected;
} at_exit;

}  // namespace

int main() { at_exit.expected = answers(); }
