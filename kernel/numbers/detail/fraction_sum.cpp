#include <exact4/kernel/numbers/detail/fraction_sum.hpp>

#include <vector>

#include <exact4/kernel/detail/polling.hpp>

namespace exact4::detail {

void FractionSum::add(const FractionSum& other) {
  for (const auto& [denominator, numerator] : other.by_denominator_) add(numerator, denominator);
}

mpq_class FractionSum::take() {
  std::vector<mpq_class> terms;
  for (const auto& [denominator, numerator] : by_denominator_) {
    poll_now_and_then(terms.size());
    terms.emplace_back(numerator, denominator).canonicalize();
  }
  by_denominator_.clear();
  // Pairwise, so that unrelated denominators grow evenly.
  for (std::size_t step = 1; step < terms.size(); step *= 2) {
    for (std::size_t at = 0; at + step < terms.size(); at += 2 * step) {
      InterruptAccess::poll();  // One addition can be long.
      terms[at] += terms[at + step];
    }
  }
  return terms.empty() ? mpq_class(0) : terms.front();
}

}  // namespace exact4::detail
