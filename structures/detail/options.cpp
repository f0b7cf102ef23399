#include <exact4/structures/detail/options.hpp>

#include <algorithm>
#include <span>
#include <string>
#include <vector>

#include <exact4/kernel/error.hpp>
#include <exact4/structures/detail/partition/halving.hpp>
#include <exact4/structures/detail/partition/ham_sandwich.hpp>

namespace exact4::detail {
namespace {

using partition::max_cut_degree;
using partition::max_fitted_degree;

std::vector<Polynomial> distinct_factors(std::span<const Polynomial> cuts) {
  constexpr std::size_t most_factors = 12;
  std::vector<Polynomial> distinct;
  for (const Polynomial& cut : cuts) {
    require_cut(cut);
    for (const PolynomialFactor& factor : factors(cut)) {
      if (std::ranges::count(distinct, factor.base) == 0) distinct.push_back(factor.base);
    }
    if (distinct.size() > most_factors) {
      throw ArgumentError("the cuts have at most " + std::to_string(most_factors) +
                          " distinct factors in all");
    }
  }
  return distinct;
}

}  // namespace

void require_object_count(std::size_t count) {
  if (count > std::size_t{1} << 31) {
    throw LimitError("an index holds at most 2^31 objects, not " + std::to_string(count));
  }
}

void require_storage(double storage) {
  if (storage != 0 && !(storage >= 1)) {
    throw ArgumentError("the storage parameter must be at least 1");
  }
}

void require_degree(int degree) {
  if (degree < 1 || degree > max_fitted_degree) {
    throw ArgumentError("the degree must be from 1 to " + std::to_string(max_fitted_degree) +
                        ", not " + std::to_string(degree));
  }
}

void require_cut(const Polynomial& cut) {
  if (cut.variable_count() > 4) throw ArgumentError("a cut has no variables but x, y, z and w");
  if (cut.degree() < 1) throw ArgumentError("a cut cannot be constant");
  if (cut.degree() > max_cut_degree) {
    throw ArgumentError("a cut has a degree of at most " + std::to_string(max_cut_degree) +
                        ", not " + std::to_string(cut.degree()));
  }
}

bool asks_for_cuts(const IndexOptions& options) {
  return options.degree > 1 || !options.cuts.empty();
}

Engine named_engine(const IndexOptions& options) {
  return options.engine == Engine::automatic && asks_for_cuts(options) ? Engine::partition
                                                                       : options.engine;
}

IndexOptions checked_options(IndexOptions options) {
  require_storage(options.storage);
  require_degree(options.degree);
  options.cuts = distinct_factors(options.cuts);
  options.engine = named_engine(options);
  if (options.device == Device::gpu &&
      (options.engine == Engine::multilevel || options.engine == Engine::partition)) {
    throw ArgumentError("the GPU has the engines scan and bvh, not " +
                        std::string(engine_name(options.engine)));
  }
  return options;
}

}  // namespace exact4::detail
