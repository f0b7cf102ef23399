#include <exact4/structures/detail/partition/rounds/first_hits.hpp>

#include <algorithm>
#include <cmath>
#include <mutex>
#include <utility>

#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/structures/detail/partition/columns/column_search.hpp>
#include <exact4/structures/detail/partition/rounds/leader.hpp>
#include <exact4/structures/detail/partition/rounds/reach_sets.hpp>
#include <exact4/structures/detail/partition/rounds/round.hpp>

namespace exact4::detail::partition {
namespace {

/// In nanoseconds.
namespace round_price {
constexpr double object = 150;
constexpr double query = 3000;
constexpr double object_in_sets = 50;
constexpr double selection = 100;
constexpr double selected = 2.5;
constexpr double height = 0.1;
constexpr double window = 7;
constexpr double crossing = 10;
constexpr double challenge = 80;
constexpr double exact_challenge = 2000;
}  // namespace round_price

/// Knows each query's first hit.
class KnownLeaders final : public SearchEngine {
 public:
  explicit KnownLeaders(std::vector<Leader> leaders) : leaders_(std::move(leaders)) {}

  void search(std::span<Search> searches) const override {
    for (Search& search : searches) {
      const Id id = leaders_[search.query_id()].id;
      if (id != Leader::nobody) search.accept(id);
    }
  }
  std::size_t bytes() const override { return leaders_.size() * sizeof(Leader); }

 private:
  std::vector<Leader> leaders_;
};

/// No two threads ever have the same query, so the leaders need no lock.
class Rounds {
 public:
  Rounds(const Shapes& tetrahedra, const WholeBatch& batch, const std::optional<RoundsPlan>& plan)
      : tetrahedra_(tetrahedra),
        batch_(batch),
        plan_(plan),
        domain_(tetrahedra, batch.queries),
        half_(PaddedBox(domain_.root()).half),
        leaders_(batch.queries.size()),
        sights_(batch.queries.size()) {}

  /// False if one is a stray.
  bool follow_queries() {
    for (std::uint32_t query = 0; query < leaders_.size(); ++query) {
      std::optional<ClippedQuery> clipped = domain_.follow(view(batch_.queries, query));
      if (!clipped) return false;
      if (!(clipped->piece.from < clipped->piece.to)) continue;
      clipped->piece.query = query;
      leaders_[query].horizon = clipped->piece.to;
      sights_[query] = Sight(clipped->path, clipped->piece.from);
      queries_.push_back(*clipped);
    }
    return true;
  }

  /// Takes the objects from `first` up to `last`.
  void play(std::size_t first, std::size_t last, const Progress& progress) {
    Round round(tetrahedra_, domain_, first, last);
    cost_ += round_price::object * static_cast<double>(last - first);
    if (round.objects.empty()) return;
    std::vector<FloatPiece> pieces(queries_.size());
    for (std::size_t i = 0; i < pieces.size(); ++i) {
      const auto& [path, piece] = queries_[i];
      const double to = std::max(piece.from, leaders_[piece.query].horizon);
      pieces[i] = FloatPiece(path, {piece.from, to, piece.query});
    }
    search_fringe(round, pieces);
    search_columns(round, pieces, progress);
  }

  double cost() const { return cost_; }
  std::vector<Leader> take_leaders() { return std::move(leaders_); }

 private:
  struct Rival {
    std::uint32_t query;
    Id id;
    bool is_pierced;
  };

  struct Effort {
    Work work;
    double cost = 0;
    /// Objects that the filter has left, whose coordinates are on their way from memory.
    std::vector<Rival> rivals;
  };

  struct FringePiece {
    FloatPiece piece;
    ReachMarks::Choice choice;
  };

  /// About the share of all hyperplanes that it crosses.
  double crossing_share(const FloatPiece& piece) const {
    float length = 0;
    for (std::size_t axis = 0; axis < 4; ++axis)
      length = std::max(length, std::abs(piece.ends[1][axis] - piece.ends[0][axis]) / half_[axis]);
    return 0.3 * length;
  }

  /// Takes out the pieces for which the sets of bits are cheaper, as the first tile shows.
  std::vector<FringePiece> take_fringe(const ReachSets& sets, std::size_t tile_size,
                                       std::vector<FloatPiece>& pieces) const {
    const auto size = static_cast<double>(tile_size);
    std::vector<FringePiece> fringe;
    std::array<std::uint16_t, ReachSets::tile> positions;
    std::erase_if(pieces, [&](const FloatPiece& piece) {
      const double in_columns = size * round_price::crossing * crossing_share(piece);
      if (!plan_ && in_columns < round_price::selection) return false;
      const ReachMarks::Choice choice = marks_->choose(piece);
      const auto selected = static_cast<double>(sets.select(choice, positions));
      if (!plan_ && in_columns < round_price::selection + round_price::selected * selected)
        return false;
      fringe.push_back({piece, choice});
      return true;
    });
    return fringe;
  }

  /// Leaves the other pieces.
  void search_fringe(const Round& round, std::vector<FloatPiece>& pieces) {
    constexpr std::size_t tile = ReachSets::tile;
    if (plan_ ? plan_->columns.has_value() : round.objects.size() < tile / 4) return;
    const auto tile_at = [&](std::size_t first) {
      return std::span(round.objects).subspan(first, std::min(tile, round.objects.size() - first));
    };
    if (!marks_) marks_.emplace(round.objects);
    std::vector<ReachSets> sets(available_threads());
    sets[0].build(*marks_, tile_at(0));
    std::vector<FloatPiece> others = pieces;
    const std::vector<FringePiece> fringe = take_fringe(sets[0], tile_at(0).size(), others);
    double share = 0;
    for (const FringePiece& each : fringe) share += crossing_share(each.piece);
    if (!plan_ && share * round_price::crossing < round_price::object_in_sets) return;
    pieces = std::move(others);
    cost_ += round_price::object_in_sets * static_cast<double>(round.objects.size());

    for (std::size_t first = 0; first < round.objects.size(); first += sets.size() * tile) {
      const std::size_t tiles =
          std::min(sets.size(), (round.objects.size() - first - 1) / tile + 1);
      parallel_for(tiles, 1, [&](std::size_t i, std::size_t /*last*/) {
        if (first + i > 0) sets[i].build(*marks_, tile_at(first + i * tile));
      });
      const std::size_t grain = fringe.size() / (4 * sets.size()) + 1;
      parallel_for(fringe.size(), grain, [&](std::size_t from, std::size_t to) {
        for (std::size_t i = 0; i < tiles; ++i)
          search_tile(sets[i], tile_at(first + i * tile),
                      std::span(fringe).subspan(from, to - from));
      });
    }
  }

  void search_tile(const ReachSets& sets, std::span<const FloatTetrahedron> objects,
                   std::span<const FringePiece> fringe) {
    Effort effort;
    std::array<std::uint16_t, ReachSets::tile> positions;
    for (const auto& [piece, choice] : fringe) {
      const std::size_t count = sets.select(choice, positions);
      const FloatQuad start = to_quad(piece.ends[0]);
      const FloatQuad end = to_quad(piece.ends[1]);
      std::size_t crossed = 0;
      for (std::size_t i = 0; i < count; ++i) {
        const std::uint16_t position = positions[crossed] = positions[i];
        crossed += objects[position].may_cross(start, end) ? 1 : 0;
      }
      for (std::size_t i = 0; i < crossed; ++i) test(piece.query, objects[positions[i]], effort);
      // A node is 256 bits of a set.
      effort.work.nodes_visited += choice.size() * ReachSets::tile / 256;
      effort.work.filtered_pairs += count;
      effort.cost += round_price::selection + round_price::selected * static_cast<double>(count);
    }
    finish(effort);
  }

  void search_columns(Round& round, std::span<const FloatPiece> pieces, const Progress& progress) {
    if (pieces.empty()) return;
    for (std::size_t axis = 0; axis < 4; ++axis) {
      std::vector<ChartedPlane>& planes = round.planes.by_axis[axis];
      const ColumnPlan plan = plan_ ? plan_->columns.value()
                                    : plan_columns(planes, axis, pieces, half_, Sought::crossings);
      const Chart chart(axis, std::move(planes), plan.clusters);
      for_each_column(chart, {plan.side, in_chart(half_, axis)}, pieces, Sought::crossings,
                      progress, [&](const Column& column) { search_column(round, column); });
    }
    if (round.planes.chartless.empty()) return;
    parallel_for(pieces.size(), 64, [&](std::size_t first, std::size_t last) {
      Effort effort;
      for (const FloatPiece& piece : pieces.subspan(first, last - first)) {
        for (const Id position : round.planes.chartless)
          test(piece.query, round.objects[position], effort);
      }
      effort.work.filtered_pairs += (last - first) * round.planes.chartless.size();
      effort.cost += round_price::crossing * static_cast<double>(effort.work.filtered_pairs);
      finish(effort);
    });
  }

  void search_column(const Round& round, const Column& column) {
    constexpr std::size_t fetch_ahead = 16;
    Effort effort;
    Work in_windows;
    const auto test_all = [&](std::span<const Crossing> crossings) {
      for (std::size_t i = 0; i < crossings.size(); ++i) {
        const FloatTetrahedron& coming =
            round.objects[crossings[std::min(i + fetch_ahead, crossings.size() - 1)].id];
        __builtin_prefetch(&coming.rows);
        __builtin_prefetch(&coming.size);
        test(crossings[i].query, round.objects[crossings[i].id], effort);
      }
      effort.work.filtered_pairs += crossings.size();
      effort.cost += round_price::crossing * static_cast<double>(crossings.size());
    };
    find_crossings(column, test_all, in_windows);
    effort.work += in_windows;
    effort.cost += round_price::height * static_cast<double>(in_windows.filtered_pairs) +
                   round_price::window * static_cast<double>(in_windows.nodes_visited);
    finish(effort);
  }

  [[gnu::always_inline]] void test(std::uint32_t query, const FloatTetrahedron& object,
                                   Effort& effort) {
    const Piercing piercing = sights_[query].pierce(object);
    if (piercing == Piercing::misses) return;
    fetch_tetrahedron(tetrahedra_, object.id);
    effort.rivals.push_back({query, object.id, piercing == Piercing::passes_inside});
    if (effort.rivals.size() == 64) challenge_leaders(effort);
  }

  void challenge_leaders(Effort& effort) {
    for (const auto& [query, id, is_pierced] : effort.rivals) {
      const bool was_exact = leaders_[query].challenge(tetrahedra_, view(batch_.queries, query), id,
                                                       is_pierced, effort.work);
      effort.cost += was_exact ? round_price::exact_challenge : round_price::challenge;
    }
    effort.rivals.clear();
  }

  void finish(Effort& effort) {
    challenge_leaders(effort);
    const std::lock_guard lock(mutex_);
    batch_.work += effort.work;
    cost_ += effort.cost;
  }

  const Shapes& tetrahedra_;
  const WholeBatch& batch_;
  const std::optional<RoundsPlan>& plan_;
  Domain domain_;
  FloatPoint half_;
  std::vector<ClippedQuery> queries_;
  std::vector<Leader> leaders_;
  std::vector<Sight> sights_;
  std::optional<ReachMarks> marks_;
  std::mutex mutex_;
  double cost_ = 0;
};

}  // namespace

std::unique_ptr<SearchEngine> find_first_hits(const Shapes& tetrahedra, const WholeBatch& batch,
                                              double budget,
                                              const std::optional<RoundsPlan>& plan) {
  const auto n = static_cast<double>(tetrahedra.size());
  const auto m = static_cast<double>(batch.queries.size());
  const double least_cost = round_price::object * n + round_price::query * m + 0.02 * m * n;
  if (tetrahedra.empty() || 1.5 * least_cost > budget || m > INT32_MAX) return nullptr;
  Rounds rounds(tetrahedra, batch, plan);
  if (!rounds.follow_queries()) return nullptr;
  std::vector<std::size_t> ends{tetrahedra.size()};
  while (ends.back() > 16) ends.push_back(ends.back() / 4);
  std::size_t done = 0;
  for (; ends.size() > 1; ends.pop_back()) {
    rounds.play(std::exchange(done, ends.back()), ends.back(), {});
    // A round is a fair sample of the rest, which costs at most as much for each object.
    const double share = std::pow(static_cast<double>(done) / n, 0.75);
    if (rounds.cost() > budget * std::max(share, 0.125)) return nullptr;
  }
  rounds.play(done, tetrahedra.size(), batch.progress);
  return std::make_unique<KnownLeaders>(rounds.take_leaders());
}

}  // namespace exact4::detail::partition
