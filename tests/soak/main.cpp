// soak_pairs COUNT [SEED]: compares the library with an independent method on COUNT pairs of shapes
// from tiny grids, and prints what it saw. The pairs depend on the seed alone, not on the threads.
#include <charconv>
#include <iomanip>
#include <iostream>
#include <map>
#include <mutex>
#include <optional>
#include <sstream>

#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/predicates/detail/pair_tests.hpp>
#include <exact4/structures/index.hpp>
#include <tests/soak/image.hpp>
#include <tests/soak/prover.hpp>
#include <tests/support/oracle/oracle.hpp>

namespace exact4::soak {
namespace {

constexpr std::size_t pairs_per_scene = Scene::object_count * Scene::query_count;

struct Counts {
  std::uint64_t pairs = 0;
  std::uint64_t meeting = 0;
  std::uint64_t sharing_a_vertex = 0;
  std::uint64_t needing_integers = 0;
  std::uint64_t disagreements = 0;

  void add(const Counts& other) {
    pairs += other.pairs;
    meeting += other.meeting;
    sharing_a_vertex += other.sharing_a_vertex;
    needing_integers += other.needing_integers;
    disagreements += other.disagreements;
  }
};

/// Query after query, whether it meets each object.
template <class Integer>
std::vector<bool> prove_all(const Figures<Integer>& objects, const Figures<Integer>& queries) {
  std::vector<Convex<Integer>> sets;
  sets.reserve(objects.size());
  for (const Figure<Integer>& object : objects) sets.push_back(to_convex(object));
  Prover<Integer> prover;
  std::vector<bool> answers;
  for (const Figure<Integer>& query : queries) {
    const Convex<Integer> set = to_convex(query);
    for (const Convex<Integer>& object : sets) answers.push_back(prover.meet(set, object));
  }
  return answers;
}

std::vector<bool> prove_all(const Scene& scene, const Image& image) {
  if (!image.is_perturbed) return prove_all(scene.objects, scene.queries);
  const auto [objects, queries] = to_integers(image);
  return prove_all(objects, queries);
}

void print(std::ostream& stream, const Shape& shape) {
  constexpr std::array kinds{"simplex", "ray", "flat", "swept", "swept_forever"};
  stream << "  " << kinds.at(static_cast<std::size_t>(shape.kind()));
  for (const Point& point : shape.points()) stream << "  " << point;
  stream << '\n';
}

/// One scene with its proven answers, and the ways to answer it that are compared with them.
class Trial {
 public:
  explicit Trial(Dice& dice)
      : scene(draw_scene(dice)), image(draw_image(scene, dice)), proven_(prove_all(scene, image)) {}

  Counts ask_pair_test() {
    Counts counts;
    for_each_pair([&](std::size_t query, std::size_t object) {
      const auto first = detail::view(image.queries, query);
      const auto second = detail::view(image.objects, object);
      compare("the pair test", query, object, detail::meet(first, second, counts.needing_integers),
              counts);
    });
    return counts;
  }

  Counts ask_engine(Engine engine) {
    const Index index(image.objects, {.engine = engine, .threads = 1});
    const std::vector<std::vector<Id>> reports = index.report(image.queries);
    Counts counts{.needing_integers = index.statistics().exact_fallbacks};
    for_each_pair([&](std::size_t query, std::size_t object) {
      compare(engine_name(engine), query, object,
              std::ranges::binary_search(reports[query], static_cast<Id>(object)), counts);
    });
    return counts;
  }

  /// For the first pair only, as it is slow.
  Counts ask_cgal() {
    Counts counts;
    compare("CGAL", 0, 0, oracle::meet(image.queries[0], image.objects[0]), counts);
    return counts;
  }

  const Scene scene;
  const Image image;
  std::ostringstream complaints;

 private:
  template <class Visit>
  static void for_each_pair(const Visit& visit) {
    for (std::size_t query = 0; query < Scene::query_count; ++query) {
      for (std::size_t object = 0; object < Scene::object_count; ++object) visit(query, object);
    }
  }

  void compare(std::string_view asked, std::size_t query, std::size_t object, bool answer,
               Counts& counts) {
    const bool meets = proven_[query * Scene::object_count + object];
    ++counts.pairs;
    counts.meeting += meets ? 1 : 0;
    if (meets && detail::share_a_point(detail::view(image.queries, query),
                                       detail::view(image.objects, object))) {
      ++counts.sharing_a_vertex;
    }
    if (answer == meets || counts.disagreements++ > 0) return;
    complaints << "These " << (meets ? "meet" : "do not meet") << ", but " << asked
               << " says otherwise:\n";
    print(complaints, image.queries[query]);
    print(complaints, image.objects[object]);
  }

  std::vector<bool> proven_;
};

std::optional<Engine> draw_engine(Dice& dice) {
  const long percent = dice.between(0, 99);
  if (percent < 10) return Engine::scan;
  if (percent < 20) return Engine::bvh;
  if (percent < 22) return Engine::multilevel;
  if (percent < 24) return Engine::partition;
  return std::nullopt;
}

class Soak {
 public:
  void run_scene(std::uint64_t seed) {
    Dice dice(seed);
    Trial trial(dice);
    const Counts by_pair_test = trial.ask_pair_test();
    const Counts by_cgal = trial.ask_cgal();
    const std::optional<Engine> engine = draw_engine(dice);
    const Counts by_engine = engine ? trial.ask_engine(*engine) : Counts();
    const bool degenerate = is_degenerate(trial.scene.queries[0], trial.scene.objects[0]);

    const std::scoped_lock lock(mutex_);
    if (disagreements_ < 10) std::cerr << trial.complaints.str();
    disagreements_ += by_pair_test.disagreements + by_cgal.disagreements + by_engine.disagreements;
    by_family_[trial.scene.family].add(by_pair_test);
    by_numbers_[trial.image.numbers].add(by_pair_test);
    by_asked_["pair test"].add(by_pair_test);
    by_asked_["CGAL"].add(by_cgal);
    if (engine) by_asked_[engine_name(*engine)].add(by_engine);
    ++sampled_;
    sampled_degenerate_ += degenerate ? 1 : 0;
  }

  void print_tables() const {
    print_table("shapes", by_family_);
    print_table("numbers", by_numbers_);
    print_table("asked", by_asked_);
    std::cout << "degenerate on the grid: " << sampled_degenerate_ << " of a sample of " << sampled_
              << "\ndisagreements: " << disagreements_ << '\n';
  }

  bool passed() const { return disagreements_ == 0; }

 private:
  using Table = std::map<std::string_view, Counts>;

  static void print_table(std::string_view title, const Table& table) {
    const auto print_row = [](std::string_view name, const auto&... cells) {
      std::cout << std::left << std::setw(26) << name << std::right;
      ((std::cout << std::setw(14) << cells), ...) << '\n';
    };
    print_row(title, "pairs", "meet", "share vertex", "need integers", "disagree");
    for (const auto& [name, counts] : table) {
      print_row(name, counts.pairs, counts.meeting, counts.sharing_a_vertex,
                counts.needing_integers, counts.disagreements);
    }
    std::cout << '\n';
  }

  std::mutex mutex_;
  Table by_family_;
  Table by_numbers_;
  Table by_asked_;
  std::uint64_t sampled_ = 0;
  std::uint64_t sampled_degenerate_ = 0;
  std::uint64_t disagreements_ = 0;
};

std::optional<std::uint64_t> parse(std::string_view text) {
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  return error == std::errc() && end == text.data() + text.size() ? std::optional(value)
                                                                  : std::nullopt;
}

}  // namespace
}  // namespace exact4::soak

int main(int argc, char** argv) {
  using namespace exact4::soak;
  const auto count = parse(argc > 1 ? argv[1] : "");
  const auto seed = parse(argc > 2 ? argv[2] : "1");
  if (argc > 3 || !count || !seed || *count == 0 || *count % pairs_per_scene != 0) {
    std::cerr << "usage: soak_pairs COUNT [SEED], where COUNT is a multiple of " << pairs_per_scene
              << '\n';
    return 2;
  }
  Soak soak;
  const std::uint64_t start = Dice(*seed).bits();
  exact4::detail::parallel_for(*count / pairs_per_scene, 1, [&](std::size_t scene, std::size_t) {
    try {
      soak.run_scene(Dice(start + scene).bits());
    } catch (...) {
      std::cerr << "stopped in scene " << scene << '\n';
      throw;
    }
  });
  soak.print_tables();
  return soak.passed() ? 0 : 1;
}
