#include <exact4/structures/detail/partition/residues/flat_sieve.hpp>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <mutex>
#include <numeric>

#include <exact4/kernel/detail/batch.hpp>
#include <exact4/kernel/detail/interrupt_access.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/detail/placements.hpp>
#include <exact4/structures/detail/partition/residues/line_table.hpp>

namespace exact4::detail::partition {
namespace {

constexpr std::array sieve_primes{3,  5,  7,  11, 13, 17, 19, 23, 29, 31,  37,  41,  43,  47,  53,
                                  59, 61, 67, 71, 73, 79, 83, 89, 97, 101, 103, 107, 109, 113, 127};

// In rough nanoseconds.
constexpr double cost_of_row = 150;
constexpr double cost_of_row_test = 0.1;

/// Where `share` of the pairs have a cell in common.
double sieve_cost(double lines, double flats, double prime, double share) {
  const double slices = prime * prime;
  const double load = lines * share / slices;
  // A cell's last block is half empty, and its first one may be more so.
  const double spill = 0.7 * std::clamp((load - 11) / 5, 0.0, 1.0);
  const double blocks = std::max(1.0, load / LineTable::width + spill);
  return 120 * (lines + flats) + 8 * lines * prime + flats * slices * (0.6 + 2.2 * blocks) +
         10 * slices * slices;
}

/// A query's id, and an object's.
using IdPair = std::pair<Id, Id>;

/// The lines or the flats.
struct SieveSide {
  SieveSide(const Shapes& all, const Field& field) : shapes(all), rows(all.size()) {
    parallel_for(all.size(), 2048, [&](std::size_t first, std::size_t last) {
      for (std::size_t id = first; id < last; ++id) rows[id] = field.row_of(view(all, id));
    });
    for (Id id = 0; id < rows.size(); ++id)
      (rows[id] == ResidueRow{} ? rowless : with_rows).push_back(id);
  }

  const Shapes& shapes;
  std::vector<ResidueRow> rows;
  std::vector<Id> with_rows;
  /// Mostly those that have collapsed.
  std::vector<Id> rowless;
};

/// Some of a side's shapes that have charts, sorted by their shadows if they are lines.
struct ChartedSide {
  ChartedSide(const SieveSide& side, std::span<const Id> ids, const Field& field)
      : starts(field.slice_count() + 1) {
    std::vector<std::optional<ResidueChart>> charts(ids.size());
    parallel_for(ids.size(), 2048, [&](std::size_t first, std::size_t last) {
      for (std::size_t i = first; i < last; ++i)
        charts[i] = field.chart_of(view(side.shapes, ids[i]));
    });
    const bool are_lines = side.shapes.points_per_shape() == 2;
    for (const auto& chart : charts) {
      if (chart) ++starts[1 + (are_lines ? chart->shadow : 0)];
    }
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    list.ids.resize(starts.back());
    list.rows.resize(starts.back());
    for (std::size_t k = 0; k < 6; ++k) list.forms[k / 3][k % 3].resize(starts.back());
    std::vector<std::uint32_t> next = starts;
    for (std::size_t i = 0; i < ids.size(); ++i) {
      if (!charts[i]) {
        left_over.push_back(ids[i]);
        continue;
      }
      const std::size_t at = next[are_lines ? charts[i]->shadow : 0]++;
      list.ids[at] = ids[i];
      list.rows[at] = side.rows[ids[i]];
      for (std::size_t k = 0; k < 6; ++k)
        list.forms[k / 3][k % 3][at] = charts[i]->forms[k / 3][k % 3];
    }
    count_placements(ids.size());
  }

  ResidueList list;
  /// Where each shadow's lines begin.
  std::vector<std::uint32_t> starts;
  std::vector<Id> left_over;
};

class FlatSieve {
 public:
  FlatSieve(const Shapes& flats, const WholeBatch& batch) : batch_(batch), flat_shapes_(flats) {}

  /// With its cost. 0 stands for testing all pairs' rows. `tried` has a bit for each of the primes.
  std::pair<int, double> best_prime(std::span<const Id> lines, std::span<const Id> flats,
                                    std::uint32_t tried) const {
    const auto m = static_cast<double>(lines.size());
    const auto n = static_cast<double>(flats.size());
    std::array primes = sieve_primes;
    const auto hope = [&](int prime) { return sieve_cost(m, n, prime, 1.0 / prime); };
    std::ranges::sort(primes, {}, hope);
    std::pair best{0, cost_of_row_test * m * n};
    for (const int prime : primes) {
      if (hope(prime) > 0.9 * best.second) break;
      if ((tried & bit_of(prime)) != 0) continue;
      const double cost =
          sieve_cost(m, n, prime, std::max(colliding_share(lines, flats, prime), 1.0 / prime));
      if (cost < best.second) best = {prime, cost};
    }
    return best;
  }

  /// False if too many pairs are left.
  bool run(const SieveSide& lines, const SieveSide& flats, int prime) {
    lines_ = &lines;
    flats_ = &flats;
    solve(lines.with_rows, flats.with_rows, prime, 0);
    batch_.work.filtered_pairs += tests_;
    return !is_full_;
  }

  /// Sorted, and each once.
  std::vector<IdPair> take_pairs() {
    std::ranges::sort(pairs_);
    pairs_.erase(std::unique(pairs_.begin(), pairs_.end()), pairs_.end());
    return std::move(pairs_);
  }

 private:
  static std::uint32_t bit_of(int prime) {
    return std::uint32_t{1} << (std::ranges::find(sieve_primes, prime) - sieve_primes.begin());
  }

  double colliding_share(std::span<const Id> lines, std::span<const Id> flats, int prime) const {
    constexpr std::size_t samples = 128;
    const Field field(prime);
    std::array<ResidueRow, samples> rows;
    for (std::size_t i = 0; i < samples; ++i) {
      rows[i] = field.row_of(view(batch_.queries, lines[i * lines.size() / samples]));
    }
    double colliding = 0;
    for (std::size_t i = 0; i < samples; ++i) {
      const ResidueRow flat = field.row_of(view(flat_shapes_, flats[i * flats.size() / samples]));
      colliding += static_cast<double>(std::ranges::count_if(rows, [&](const ResidueRow& line) {
        return std::inner_product(line.begin(), line.end(), flat.begin(), 0) % prime == 0;
      }));
    }
    return colliding / (samples * samples);
  }

  void solve(std::span<const Id> line_ids, std::span<const Id> flat_ids, int prime,
             std::uint32_t tried) {
    if (is_full_ || line_ids.empty() || flat_ids.empty()) return;
    if (prime == 0) return match_all(line_ids, flat_ids);
    const Field field(prime);
    const ChartedSide lines(*lines_, line_ids, field);
    const ChartedSide flats(*flats_, flat_ids, field);
    const Progress report = [&](std::size_t done, std::size_t total) {
      if (batch_.progress) batch_.progress(tried == 0 ? done : total, total);
    };
    parallel_for(field.slice_count(), 8, report, [&](std::size_t first, std::size_t last) {
      LineTable table;
      for (std::size_t slice = first; slice < last && !is_full_; ++slice) {
        fill(table, lines, field, field.slice(slice));
        match(table, lines.list, flats.list, prime, field.slice(slice));
      }
    });
    tried |= bit_of(prime);
    solve(lines.list.ids, flats.left_over, best_prime(lines.list.ids, flats.left_over, tried).first,
          tried);
    solve(lines.left_over, flat_ids, best_prime(lines.left_over, flat_ids, tried).first, tried);
  }

  static void fill(LineTable& table, const ChartedSide& lines, const Field& field,
                   const Field::Triple& slice) {
    std::vector<std::uint32_t> positions;
    std::vector<std::uint16_t> cells;
    // Points and lines of the projective plane have the same names, and incidence is symmetric.
    for (const std::size_t shadow : field.slices_on(slice)) {
      const std::size_t before = positions.size();
      positions.resize(before + lines.starts[shadow + 1] - lines.starts[shadow]);
      std::iota(positions.begin() + before, positions.end(), lines.starts[shadow]);
      cells.resize(positions.size());
      find_cells(lines.list, lines.starts[shadow], field.prime(), slice,
                 std::span(cells).subspan(before));
    }
    table.fill(lines.list, positions, cells, field.prime() * field.prime());
    count_placements(positions.size());
  }

  /// Without a prime, the table is one cell.
  void match(const LineTable& table, const ResidueList& lines, const ResidueList& flats, int prime,
             const Field::Triple& slice) {
    std::array<std::uint16_t, 2048> cells{};
    std::vector<IdPair> found;
    for (std::size_t first = 0; first < flats.ids.size() && !is_full_; first += cells.size()) {
      const std::size_t count = std::min(cells.size(), flats.ids.size() - first);
      if (prime != 0) find_cells(flats, first, prime, slice, std::span(cells).first(count));
      count_placements(prime != 0 ? count : 0);
      tests_ += table.match(std::span(flats.rows).subspan(first, count), cells.data(),
                            [&](std::size_t flat, std::size_t line) {
                              found.emplace_back(lines.ids[line], flats.ids[first + flat]);
                              if (found.size() == 1024) keep(found);
                            });
      InterruptAccess::poll();
    }
    keep(found);
  }

  void match_all(std::span<const Id> line_ids, std::span<const Id> flat_ids) {
    const auto list_of = [](const SieveSide& side, std::span<const Id> ids) {
      ResidueList list{{ids.begin(), ids.end()}, std::vector<ResidueRow>(ids.size()), {}};
      std::ranges::transform(ids, list.rows.begin(), [&](Id id) { return side.rows[id]; });
      return list;
    };
    const ResidueList lines = list_of(*lines_, line_ids);
    const ResidueList flats = list_of(*flats_, flat_ids);
    constexpr std::size_t tile = 1024;  // Its table fits in the first-level cache.
    parallel_for(line_ids.size(), tile, [&](std::size_t first, std::size_t last) {
      std::vector<std::uint32_t> positions(last - first);
      std::iota(positions.begin(), positions.end(), first);
      LineTable table;
      table.fill(lines, positions, std::vector<std::uint16_t>(last - first), 1);
      match(table, lines, flats, 0, {});
    });
  }

  void keep(std::vector<IdPair>& found) {
    const std::size_t most = 32 * (batch_.queries.size() + flat_shapes_.size());
    const std::lock_guard lock(mutex_);
    if (pairs_.size() + found.size() > most) is_full_ = true;
    if (!is_full_) pairs_.insert(pairs_.end(), found.begin(), found.end());
    found.clear();
  }

  const WholeBatch& batch_;
  const Shapes& flat_shapes_;
  const SieveSide* lines_ = nullptr;
  const SieveSide* flats_ = nullptr;
  std::mutex mutex_;
  std::vector<IdPair> pairs_;
  std::atomic<bool> is_full_ = false;
  std::atomic<std::uint64_t> tests_ = 0;
};

/// Offers each query what the sieve has left for it.
class SievedFlats final : public SearchEngine {
 public:
  SievedFlats(std::vector<IdPair> pairs, std::vector<Id> rowless_lines,
              std::vector<Id> rowless_flats, const SearchEngine& others)
      : pairs_(std::move(pairs)),
        rowless_lines_(std::move(rowless_lines)),
        rowless_flats_(std::move(rowless_flats)),
        others_(others) {}

  void search(std::span<Search> searches) const override {
    for (Search& search : searches) {
      if (std::ranges::binary_search(rowless_lines_, search.query_id())) {
        others_.search({&search, 1});
        continue;
      }
      for (const IdPair& pair :
           std::ranges::equal_range(pairs_, search.query_id(), {}, &IdPair::first)) {
        if (!search.done()) search.offer(pair.second);
      }
      for (const Id flat : rowless_flats_) {
        if (!search.done()) search.offer(flat);
      }
      search.work.filtered_pairs += rowless_flats_.size();
    }
  }

  std::size_t bytes() const override { return pairs_.size() * sizeof(IdPair); }

 private:
  std::vector<IdPair> pairs_;
  std::vector<Id> rowless_lines_;
  std::vector<Id> rowless_flats_;
  const SearchEngine& others_;
};

}  // namespace

std::unique_ptr<SearchEngine> sieve_flats(const Shapes& flats, const WholeBatch& batch,
                                          const SearchEngine& others, double budget,
                                          int first_prime) {
  budget -= cost_of_row * static_cast<double>(batch.queries.size() + flats.size());
  if (budget <= 0 || batch.queries.size() > UINT32_MAX) return nullptr;
  const Field field(row_prime);
  SieveSide line_side(batch.queries, field);
  SieveSide flat_side(flats, field);
  FlatSieve sieve(flats, batch);
  const auto [prime, cost] = sieve.best_prime(line_side.with_rows, flat_side.with_rows, 0);
  if (cost > budget || !sieve.run(line_side, flat_side, first_prime != 0 ? first_prime : prime))
    return nullptr;
  return std::make_unique<SievedFlats>(sieve.take_pairs(), std::move(line_side.rowless),
                                       std::move(flat_side.rowless), others);
}

}  // namespace exact4::detail::partition
