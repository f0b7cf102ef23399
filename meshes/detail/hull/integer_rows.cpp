#include <exact4/meshes/detail/hull/integer_rows.hpp>

#include <algorithm>

#include <exact4/kernel/detail/polling.hpp>

namespace exact4::detail::convex {

long longest_entry(const IntegerList& row) {
  long bits = 0;
  for (const mpz_class& entry : row) bits = std::max(bits, bit_length(entry));
  return bits;
}

IntegerList cleared(std::span<const mpq_class> numbers) {
  mpz_class multiple = 1;
  for (const mpq_class& number : numbers) multiple = lcm(multiple, number.get_den());
  IntegerList row(numbers.size());
  for (std::size_t at = 0; at < row.size(); ++at)
    row[at] = multiple / numbers[at].get_den() * numbers[at].get_num();
  return row;
}

IntegerList cleared(std::span<const Rational> numbers) {
  std::vector<mpq_class> fractions(numbers.size());
  std::ranges::transform(numbers, fractions.begin(),
                         [](const Rational& number) { return to_mpq(number); });
  return cleared(fractions);
}

std::vector<IntegerList> homogeneous_rows(const PointSet& points) {
  std::vector<IntegerList> rows(points.size());
  for (std::size_t id = 0; id < rows.size(); ++id) {
    poll_now_and_then(id);
    std::vector<Rational> point = points[id];
    point.insert(point.begin(), 1);
    rows[id] = cleared(point);
  }
  return rows;
}

std::vector<IntegerList> null_space(std::size_t length, std::vector<IntegerList> rows,
                                    const std::vector<IntegerList>& more,
                                    std::span<const std::uint32_t> chosen) {
  rows.reserve(rows.size() + chosen.size());
  for (const std::uint32_t id : chosen) rows.push_back(more[id]);
  return dual_cone({{}, std::move(rows)}, length).lines;
}

}  // namespace exact4::detail::convex
