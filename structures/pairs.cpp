#include <exact4/structures/pairs.hpp>

#include <algorithm>
#include <atomic>
#include <limits>
#include <numeric>

#include <exact4/kernel/error.hpp>
#include <exact4/structures/detail/searcher.hpp>

namespace exact4 {
namespace {

using detail::Goal;
using detail::Pairing;
using detail::Search;

Pairing pairing_of(bool improper_only) {
  return improper_only ? Pairing::later_objects_improper : Pairing::later_objects;
}

std::optional<std::vector<std::pair<Id, Id>>> listed_directly(const detail::Searcher& searcher,
                                                              const std::optional<Shapes>& queries,
                                                              bool improper_only, Goal goal,
                                                              const Progress& progress) {
  if (queries) return std::nullopt;
  return searcher.pairs_directly({goal, pairing_of(improper_only)}, progress);
}

void run(const detail::Searcher& searcher, const std::optional<Shapes>& queries, bool improper_only,
         Goal goal, const Progress& progress, const detail::Searcher::Collect& collect) {
  if (queries) return searcher.run(*queries, {goal}, progress, collect);
  searcher.run(searcher.objects(), {goal, pairing_of(improper_only)}, progress, collect);
}

}  // namespace

Pairs::Pairs(const Index& index, std::optional<Shapes> queries, bool improper_only)
    : index_(index), queries_(std::move(queries)), improper_only_(improper_only) {}

Pairs Pairs::between(const Index& index, Shapes queries) {
  if (queries.size() > std::numeric_limits<Id>::max()) {
    throw LimitError("a batch of pairs has fewer than 2^32 queries");
  }
  return {index, std::move(queries), false};
}

Pairs Pairs::within(const Index& index) { return {index, std::nullopt, false}; }

Pairs Pairs::improper(const Index& index) {
  if (index.objects().kind() != ShapeKind::simplex) {
    throw ArgumentError("only simplices can intersect improperly");
  }
  return {index, std::nullopt, true};
}

bool Pairs::detect(const Progress& progress) const {
  if (const auto listed =
          listed_directly(*index_.searcher_, queries_, improper_only_, Goal::detect, progress)) {
    return !listed->empty();
  }
  std::atomic<bool> found = false;
  run(*index_.searcher_, queries_, improper_only_, Goal::detect, progress,
      [&](std::size_t /*query*/, Search& search) {
        if (search.count() > 0) found = true;
        return search.count() == 0;
      });
  return found;
}

std::uint64_t Pairs::count(const Progress& progress) const {
  if (const auto listed =
          listed_directly(*index_.searcher_, queries_, improper_only_, Goal::count, progress)) {
    return listed->size();
  }
  std::atomic<std::uint64_t> total = 0;
  run(*index_.searcher_, queries_, improper_only_, Goal::count, progress,
      [&](std::size_t /*query*/, Search& search) {
        if (search.count() > 0) total += search.count();
        return true;
      });
  return total;
}

std::vector<std::pair<Id, Id>> Pairs::report(const Progress& progress) const {
  if (auto listed =
          listed_directly(*index_.searcher_, queries_, improper_only_, Goal::report, progress)) {
    std::ranges::sort(*listed, {},
                      [](auto pair) { return std::uint64_t{pair.first} << 32 | pair.second; });
    return std::move(*listed);
  }
  std::vector<std::vector<Id>> met((queries_ ? *queries_ : index_.objects()).size());
  run(*index_.searcher_, queries_, improper_only_, Goal::report, progress,
      [&](std::size_t query, Search& search) {
        met[query] = search.take_ids();
        return true;
      });

  // A counting sort on the first id; the second ones already come in order.
  const auto for_each_pair = [&](const auto& visit) {
    for (Id query = 0; query < met.size(); ++query) {
      for (const Id object : met[query])
        visit(queries_ ? std::pair(object, query) : std::pair(query, object));
    }
  };
  std::vector<std::size_t> starts(index_.objects().size() + 1);
  for_each_pair([&](std::pair<Id, Id> pair) { ++starts[pair.first + 1]; });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<std::pair<Id, Id>> pairs(starts.back());
  for_each_pair([&](std::pair<Id, Id> pair) { pairs[starts[pair.first]++] = pair; });
  return pairs;
}

}  // namespace exact4
