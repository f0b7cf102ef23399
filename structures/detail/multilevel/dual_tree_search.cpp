// Takes a batch of queries down a dual tree. Their probes judge the nodes and the leaves.
#include <algorithm>
#include <bit>

#include <exact4/structures/detail/multilevel/dual_tree.hpp>
#include <exact4/structures/detail/object_blocks.hpp>

namespace exact4::detail::multilevel {
namespace {

/// Calls visit(i) for each bit i.
template <class Visit>
void for_each_bit(unsigned bits, const Visit& visit) {
  for (; bits != 0; bits &= bits - 1) visit(std::countr_zero(bits));
}

using Words = std::array<std::uint64_t, fan_out / 4>;

/// The baseline instruction set has no population count, and a call for each is slow.
constexpr Lanes count_bits(Lanes bits) {
  bits -= bits >> 1 & 0x5555;
  bits = (bits & 0x3333) + (bits >> 2 & 0x3333);
  bits = (bits + (bits >> 4)) & 0x0f0f;
  return (bits + (bits >> 8)) & 0x1f;
}

inline std::size_t count_bits(const std::array<Lanes, fan_out>& bits) {
  Lanes count = 0;
  for (const Lanes leaf : bits) count += count_bits(leaf);
  return count;
}

bool has_bits(const std::array<Lanes, fan_out>& bits) {
  const auto words = std::bit_cast<Words>(bits);
  return (words[0] | words[1] | words[2] | words[3]) != 0;
}

constexpr std::array<Lanes, fan_out> single_bits = [] {
  std::array<Lanes, fan_out> bits{};
  for (std::size_t i = 0; i < fan_out; ++i) bits[i] = static_cast<Lanes>(1U << i);
  return bits;
}();

}  // namespace

template <class Real>
std::span<const Id> DualTree<Real>::subset(int height, std::size_t index) const {
  const std::size_t first = index * capacity(height);
  return {ids_.data() + first, std::min(capacity(height), ids_.size() - first)};
}

template <class Real>
Lanes DualTree<Real>::children_of(int height, std::size_t index) const {
  const std::size_t children = ((subset(height, index).size() - 1) >> (4 * height)) + 1;
  return static_cast<Lanes>(first_lanes(children));
}

template <class Real>
void DualTree<Real>::search(std::span<const Visitor<Real>> visitors,
                            std::vector<double>& errors) const {
  if (!scans_) return visit(height_, 0, visitors, errors);
  for (std::size_t tile = 0; tile < blocks_for(ids_.size(), capacity(2)); ++tile) {
    for (const Visitor<Real>& visitor : visitors) scan(visitor, tile, errors);
  }
}

template <class Real>
void DualTree<Real>::scan(const Visitor<Real>& visitor, std::size_t tile,
                          std::vector<double>& errors) const {
  if (visitor.probe->is_done) return;
  // A tile is a node of height 2. It is judged only for the bounds on rounding that the leaves
  // need.
  NodeVerdict unused;
  visitor.probe->judge_node(columns_, numbers() + node_start(std::min(height_, 2), tile), {},
                            unused, errors);
  for_each_bit(children_of(2, tile), [&](int child) {
    test_leaves(tile * fan_out + child, children_of(1, tile * fan_out + child), visitor, errors);
  });
}

/// Passes each query to the later tree that leaves out most of its settled levels and no open one.
/// The other queries go on to the children.
template <class Real>
void DualTree<Real>::visit(int height, std::size_t index, std::span<const Visitor<Real>> visitors,
                           std::vector<double>& errors) const {
  const DualTree* later = later_[node_number(height, index)].get();
  if (later == nullptr) return descend(height, index, visitors, errors);
  std::vector<Visitor<Real>> rest(visitors.begin(), visitors.end());
  for (; later != nullptr && !rest.empty(); later = later->earlier_.get()) {
    const auto passed = std::partition(rest.begin(), rest.end(), [&](const Visitor<Real>& visitor) {
      return (later->settled_ & ~visitor.known.settled) != 0;
    });
    if (passed == rest.end()) continue;
    for (auto visitor = passed; visitor != rest.end(); ++visitor) {
      ++visitor->probe->usage.subsets_passed;
    }
    later->search({passed, rest.end()}, errors);
    rest.erase(passed, rest.end());
  }
  descend(height, index, rest, errors);
}

/// Hands over the children that are hits, and returns those that are still open.
template <class Real>
Lanes DualTree<Real>::judge(int height, std::size_t index, const Visitor<Real>& visitor,
                            NodeVerdict& verdict, std::vector<double>& errors) const {
  Probe<Real>& probe = *visitor.probe;
  if (probe.is_done) return 0;
  verdict.levels = 0;
  probe.judge_node(columns_, numbers() + node_start(height, index), visitor.known, verdict, errors);
  const Lanes children = children_of(height, index);
  ++probe.usage.nodes_visited;
  probe.usage.dual_levels |= verdict.levels;
  if (probe.takes_numbers && subset(height, index).size() == capacity(height)) {
    probe.prove_number(count_bits(verdict.hits) * capacity(height - 1));
  } else {
    for_each_bit(verdict.hits & children,
                 [&](int child) { probe.prove(subset(height - 1, index * fan_out + child)); });
  }
  return children & ~(verdict.hits | verdict.misses);
}

template <class Real>
void DualTree<Real>::descend(int height, std::size_t index, std::span<const Visitor<Real>> visitors,
                             std::vector<double>& errors) const {
  NodeVerdict verdict;
  if (height == 1) {
    for (const Visitor<Real>& visitor : visitors) {
      const Lanes open = judge(height, index, visitor, verdict, errors);
      if (open != 0) test_leaves(index, open, visitor, errors);
    }
    return;
  }
  std::array<std::vector<Visitor<Real>>, fan_out> below;
  for (const Visitor<Real>& visitor : visitors) {
    const Lanes open = judge(height, index, visitor, verdict, errors);
    if (height == 2 && open != 0 && counts_at_once(index, open, *visitor.probe, errors)) continue;
    for_each_bit(open, [&](int child) {
      if (below[child].empty()) below[child].reserve(visitors.size());
      below[child].push_back({visitor.probe, verdict.known_at(child, visitor.known)});
    });
  }
  for (std::size_t child = 0; child < fan_out; ++child) {
    if (!below[child].empty()) visit(height - 1, index * fan_out + child, below[child], errors);
  }
}

template <class Real>
bool DualTree<Real>::counts_at_once(std::size_t index, Lanes wanted, Probe<Real>& probe,
                                    const std::vector<double>& errors) const {
  if (!probe.takes_numbers || probe.is_done || subset(2, index).size() < capacity(2)) return false;
  const std::optional<std::size_t> hits =
      probe.count_below(columns_, numbers() + node_start(1, index * fan_out),
                        numbers() + leaf_start(index * fan_out * fan_out), wanted, errors);
  if (hits) probe.prove_number(*hits);
  return hits.has_value();
}

template <class Real>
void DualTree<Real>::test_leaves(std::size_t index, Lanes wanted, const Visitor<Real>& visitor,
                                 const std::vector<double>& errors) const {
  Probe<Real>& probe = *visitor.probe;
  if (probe.is_done) return;
  LeafVerdicts verdicts;
  probe.judge_leaves(columns_, numbers() + leaf_start(index * fan_out), wanted, visitor.known,
                     errors, verdicts);

  const std::span<const Id> ids = subset(1, index);
  std::array<Lanes, fan_out> present;
  for (std::size_t i = 0; i < fan_out; ++i)
    present[i] = (wanted & single_bits[i]) != 0 ? 0xffff : 0;
  probe.usage.filtered_pairs += count_bits(wanted) * fan_out;
  if (const std::size_t last = ids.size() / fan_out; (wanted >> last & 1) != 0) {
    present[last] &= first_lanes(ids.size() % fan_out);
    probe.usage.filtered_pairs -= fan_out - ids.size() % fan_out;
  }
  std::array<Lanes, fan_out> doubtful;
  for (std::size_t i = 0; i < fan_out; ++i) {
    verdicts.hits[i] &= present[i];
    doubtful[i] = present[i] & ~(verdicts.hits[i] | verdicts.misses[i]);
  }

  if (probe.takes_numbers) probe.prove_number(count_bits(verdicts.hits));
  if (probe.takes_numbers && !has_bits(doubtful)) return;
  for_each_bit(wanted, [&](int leaf) {
    for_each_bit(probe.takes_numbers ? 0 : verdicts.hits[leaf],
                 [&](int lane) { probe.prove(ids.subspan(leaf * fan_out + lane, 1)); });
    for_each_bit(doubtful[leaf], [&](int lane) {
      if (!probe.is_done) probe.offer(ids[leaf * fan_out + lane]);
    });
  });
}

template void DualTree<float>::search(std::span<const Visitor<float>>, std::vector<double>&) const;
template void DualTree<double>::search(std::span<const Visitor<double>>,
                                       std::vector<double>&) const;

}  // namespace exact4::detail::multilevel
