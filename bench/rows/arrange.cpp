#include <cmath>
#include <numeric>

#include <bench/memory.hpp>
#include <bench/row.hpp>
#include <exact4/kernel/detail/random.hpp>
#include <exact4/solids/arrangement.hpp>
#include <exact4/structures/pairs.hpp>

namespace exact4::bench {
namespace {

/// Each lies in a cube of this size, and there is one to each unit of volume. For each to meet four
/// others, the size must make up for those at the edge of the crowd.
Shapes small_tetrahedra(std::size_t count, double size) {
  detail::Random random(1);
  const double width = std::sqrt(std::sqrt(static_cast<double>(count)));
  std::vector<double> coordinates;
  std::array<double, 4> corner{};
  for (std::size_t at = 0; at < 16 * count; ++at) {
    if (at % 16 < 4) corner[at % 4] = width * random.uniform();
    coordinates.push_back(corner[at % 4] + size * random.uniform());
  }
  return {4, std::move(coordinates)};
}

/// How far resident memory rises during the work.
double peak_bytes(const std::function<void()>& work) {
  const double before = peak_resident_bytes([] {});
  return peak_resident_bytes(work) - before;
}

std::size_t count_faces(const Shapes& tetrahedra, unsigned threads) {
  const Arrangement arrangement(tetrahedra, {.threads = threads});
  const auto counts = arrangement.f_vector();
  if (counts[4] > 1) arrangement.volume({1});
  return std::accumulate(counts.begin(), counts.end(), std::size_t{0});
}

Shapes fewer() { return small_tetrahedra(10'000, 2.63); }
Shapes more() { return small_tetrahedra(100'000, 2.57); }

Figures measure_time() {
  const Shapes few = fewer();
  const Shapes many = more();
  std::array<std::size_t, 3> faces{};
  std::size_t pairs = 0;
  const auto seconds = best_seconds(
      {[&] { faces[0] = count_faces(few, 1); }, [&] { faces[1] = count_faces(many, 1); },
       [&] { faces[2] = count_faces(many, 2); },
       [&] { pairs = Pairs::within(Index(many, {.threads = 1})).report().size(); }});
  require_same<std::size_t>({faces[1]}, {faces[2]});
  const std::string work = "arrange, 10^5 tetrahedra, " + std::to_string(faces[1]) + " faces";
  return {{work, seconds[1], "their " + std::to_string(pairs) + " pairs", seconds[3], 100,
           Goal::overhead},
          {work, seconds[1], "10^4, " + std::to_string(faces[0]) + " faces", seconds[0], 13,
           Goal::overhead},
          {work + ", two threads", seconds[2], "one thread", seconds[1]}};
}

Figures measure_memory() {
  const Shapes few = fewer();
  const Shapes many = more();
  std::size_t faces = 0;
  const double less = peak_bytes([&] { count_faces(few, 1); });
  const double bytes = peak_bytes([&] { faces = count_faces(many, 1); });
  return {{"arrange, peak memory a face", bytes / static_cast<double>(faces),
           "a tetrahedron's 16 doubles", 128, 1000, Goal::footprint, Unit::bytes},
          {"arrange, peak memory, 10^5 tetrahedra", bytes, "10^4", less, 13, Goal::overhead,
           Unit::bytes}};
}

const Row memory_row("arrange/memory", measure_memory);
const Row time_row("arrange/time", measure_time);

}  // namespace
}  // namespace exact4::bench
