#include <algorithm>
#include <array>
#include <vector>

#include <exact4/predicates/intersects.hpp>
#include <exact4/structures/pairs.hpp>
#include <tests/fuzz/harness.hpp>
#include <tests/support/oracle/answers.hpp>
#include <tests/support/passing_pairs.hpp>

// The input draws a scene from a few coordinates, so that most of it is degenerate. Every engine
// must answer as trying all pairs does.
namespace exact4::fuzz {
namespace {

class Choices {
 public:
  explicit Choices(const std::string& bytes) : bytes_(bytes) {}

  /// Past the end of the input, always 0.
  std::size_t below(std::size_t bound) {
    return next_ < bytes_.size() ? static_cast<unsigned char>(bytes_[next_++]) % bound : 0;
  }

  Rational coordinate() {
    static const std::array<Rational, 12> odd{
        0.5,   0.1,    1 + 0x1p-52, 1 - 0x1p-53, 0x1p-1074,      1e-160,
        1e150, -1e308, 0x1p24 + 1,  -0x1p-130,   Rational(1, 3), Rational(-2, 7)};
    const std::size_t choice = below(256);
    return choice < 256 - odd.size() ? Rational(static_cast<int>(choice % 4) - 1)
                                     : odd[255 - choice];
  }

  Point point() { return {coordinate(), coordinate(), coordinate(), coordinate()}; }

 private:
  const std::string& bytes_;
  std::size_t next_ = 0;
};

/// Up to 8 shapes on the pool's points, repeated along a step so that the engines' trees get depth.
Shapes draw_shapes(Choices& choices, const std::vector<Point>& pool, std::size_t most_copies) {
  const std::size_t size = 1 + choices.below(5);
  const std::size_t kind = choices.below(4);
  const std::size_t copies = 1 + choices.below(most_copies);
  const Point step = choices.point();
  Shapes shapes;
  for (std::size_t left = 1 + choices.below(8); left > 0; --left) {
    std::vector<Point> points(size);
    for (Point& point : points) point = pool[choices.below(pool.size())];
    for (std::size_t copy = 0; copy < copies; ++copy) {
      shapes.push_back(Simplex(points));
      for (Point& point : points) point = point + step;
    }
  }
  if (kind == 2 && size == 2) shapes.set_kind(ShapeKind::ray);
  if (kind == 3) shapes.set_kind(ShapeKind::flat);
  return shapes;
}

}  // namespace

void run(const std::string& input) {
  Choices choices(input);
  IndexOptions options{.threads = 1};
  options.storage = static_cast<double>(choices.below(5) * 2);
  // Fitting curved cuts takes far longer than all else, so it is rare.
  const int degree = std::max(1, static_cast<int>(choices.below(32)) - 28);
  std::vector<Point> pool(2 + choices.below(10));
  for (Point& point : pool) point = choices.point();
  const Shapes objects = draw_shapes(choices, pool, 32);
  const Shapes queries = draw_shapes(choices, pool, 2);

  const bool is_small = objects.size() * queries.size() <= 8;
  const test::Answers expected = test::try_every_pair(
      objects, queries, is_small ? test::Judge::oracle : test::Judge::predicates);
  std::uint64_t pairs = 0;
  for (const std::size_t count : expected.counts) pairs += count;
  const bool has_few_objects = objects.size() <= 24;
  const test::PairList own_pairs =
      has_few_objects ? test::passing_pairs(objects, objects, intersects) : test::PairList();
  for (const Engine engine : test::all_engines()) {
    options.engine = engine;
    options.degree = engine == Engine::partition ? degree : 1;
    const Index index(objects, options);
    const std::string name(engine_name(engine));
    const std::string fault =
        test::fault(test::ask_in_batches(index, queries), expected, objects, queries);
    require(fault == test::no_fault, std::string(name).append(": ").append(fault));
    require(Pairs::between(index, queries).count() == pairs, name + " counts all pairs");
    if (has_few_objects) require(Pairs::within(index).report() == own_pairs, name + " pairs up");
  }
}

}  // namespace exact4::fuzz
