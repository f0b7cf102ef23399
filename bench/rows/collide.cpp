#include <array>
#include <cmath>

#include <bench/row.hpp>
#include <exact4/collision/collide.hpp>
#include <exact4/kernel/detail/random.hpp>

namespace exact4::bench {
namespace {

// The cube grows with the number of bodies, so that there is one to each unit of volume.
Bodies small_bodies(std::size_t count, double size = 0.5) {
  detail::Random random(1);
  const double half_width = std::cbrt(static_cast<double>(count)) / 2;
  const auto near = [&](const Point& centre, double reach) {
    const auto along = [&](std::size_t axis) {
      return centre.to_doubles()[axis] + reach * (2 * random.uniform() - 1);
    };
    return Point{along(0), along(1), along(2), 0};
  };
  Bodies bodies;
  while (bodies.size() < count) {
    const Point centre = near({}, half_width);
    const Simplex body{near(centre, size), near(centre, size), near(centre, size),
                       near(centre, size)};
    bodies.add(body, near({}, 0.5));
  }
  return bodies;
}

Figures growth() {
  const BodyCollisions fewer(small_bodies(10'000), {.threads = 1});
  const BodyCollisions more(small_bodies(100'000), {.threads = 1});
  const BodyCollisions on_two(small_bodies(100'000), {.threads = 2});
  std::array<std::vector<BodyContact>, 3> contacts;
  const auto seconds =
      best_seconds({[&] { contacts[0] = fewer.report(); }, [&] { contacts[1] = more.report(); },
                    [&] { contacts[2] = on_two.report(); }});
  require_same(contacts[1], contacts[2]);
  const std::string work = "collide, 10^5 bodies, " + std::to_string(contacts[1].size()) + " pairs";
  return {{work, seconds[1], "10^4, " + std::to_string(contacts[0].size()) + " pairs", seconds[0],
           13, Goal::overhead},
          {work + ", two threads", seconds[2], "one thread", seconds[1]}};
}

Figures endless() {
  const BodyCollisions fewer(small_bodies(10'000, 0.05), {.until = std::nullopt, .threads = 1});
  const BodyCollisions more(small_bodies(100'000, 0.05), {.until = std::nullopt, .threads = 1});
  std::array<std::uint64_t, 2> counts{};
  const auto seconds =
      best_seconds({[&] { counts[0] = fewer.count(); }, [&] { counts[1] = more.count(); }});
  return {{"collide for ever, 10^5 bodies, " + std::to_string(counts[1]) + " pairs", seconds[1],
           "10^4, " + std::to_string(counts[0]) + " pairs", seconds[0], std::nullopt,
           Goal::overhead}};
}

const Row endless_row("collide/endless", endless);
const Row growth_row("collide/growth", growth);

}  // namespace
}  // namespace exact4::bench
