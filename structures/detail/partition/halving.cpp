#include <exact4/structures/detail/partition/halving.hpp>

#include <array>
#include <utility>

namespace exact4::detail::partition {
namespace {

template <int Degree>
void halve_lines(std::span<const std::uint16_t> all, const double* whole, double* first,
                 double* second) {
  for (const std::uint16_t* places = all.data(); places != all.data() + all.size();
       places += Degree + 1) {
    std::array<double, Degree + 1> means;
#pragma GCC unroll 9
    for (int k = 0; k <= Degree; ++k) means[k] = whole[places[k]];
#pragma GCC unroll 9
    for (int last = Degree; last >= 0; --last) {
      first[places[Degree - last]] = means[0];
      second[places[last]] = means[last];
#pragma GCC unroll 8
      for (int k = 0; k < last; ++k) means[k] = (means[k] + means[k + 1]) / 2;
    }
  }
}

}  // namespace

void Halving::add_line(std::span<const std::uint16_t> places) {
  std::vector<std::uint16_t>& lines = lines_[places.size() - 1];
  lines.insert(lines.end(), places.begin(), places.end());
}

void Halving::apply(const double* whole, double* first, double* second) const {
  [&]<int... Degree>(std::integer_sequence<int, Degree...>) {
    (halve_lines<Degree>(lines_[Degree], whole, first, second), ...);
  }
  (std::make_integer_sequence<int, max_cut_degree + 1>());
}

}  // namespace exact4::detail::partition
