// A dual tree's layout in memory: all nodes, from the lowest height up, and then all leaves.
#include <exact4/structures/detail/multilevel/dual_tree.hpp>

#include <type_traits>

#include <exact4/structures/detail/object_blocks.hpp>

namespace exact4::detail::multilevel {
namespace {

template <class Real>
constexpr std::size_t floats_in = std::is_same_v<Real, float> ? 1 : 2;

Columns lay_out(std::span<const Level> levels, std::uint32_t settled, bool has_anchor) {
  const Known known{settled};
  Columns columns;
  columns.first.resize(levels.size());
  const Level* last = nullptr;
  for (std::size_t level = 0; level < levels.size(); ++level) {
    if (!known.is_open(level)) continue;
    if (last == nullptr || last->column != levels[level].column) {
      columns.width += levels[level].width;
    }
    last = &levels[level];
    columns.first[level] = columns.width - last->width;
  }
  columns.box_width = columns.width;
  columns.anchor.resize(has_anchor ? levels.size() : 0);
  for (std::size_t level = 0; level < columns.anchor.size(); ++level) {
    if (known.is_open(level)) columns.anchor[level] = columns.box_width++;
  }
  return columns;
}

std::size_t node_count(std::size_t count) {
  std::size_t nodes = 0;
  count = blocks_for(count, fan_out);
  do nodes += count = blocks_for(count, fan_out);
  while (count > 1);
  return nodes;
}

std::size_t number_count(const Columns& columns, std::size_t count) {
  return (node_count(count) * 2 * columns.box_width + blocks_for(count, fan_out) * columns.width) *
         fan_out;
}

template <class Real>
std::size_t bytes_for(const Columns& columns, std::size_t count) {
  return sizeof(DualTree<Real>) +
         (columns.first.size() + columns.anchor.size()) * sizeof(std::size_t) + count * sizeof(Id) +
         node_count(count) * sizeof(void*) + number_count(columns, count) * sizeof(Real);
}

}  // namespace

template <class Real>
DualTree<Real>::DualTree(const Options& options, std::span<const Id> rows,
                         std::span<const Visitor<Real>> samples)
    : columns_(lay_out(options.conditions.levels, options.settled, !options.fit.anchor.empty())),
      settled_(options.settled),
      scans_(options.scans),
      leaves_start_(node_count(rows.size()) * columns_.box_width * 2 * fan_out),
      ids_(rows.size()),
      numbers_(number_count(columns_, rows.size()) * floats_in<Real>),
      later_(node_count(rows.size())) {
  for (; capacity(height_) < rows.size(); ++height_) {
    first_node_[height_ + 1] = first_node_[height_] + blocks_for(rows.size(), capacity(height_));
  }
  fill(options, rows, samples);
}

template <class Real>
std::size_t DualTree<Real>::least_bytes(const Conditions<Real>& conditions, std::uint32_t settled,
                                        bool has_anchor, std::size_t count) {
  return bytes_for<Real>(lay_out(conditions.levels, settled, has_anchor), count);
}

template <class Real>
std::size_t DualTree<Real>::bytes() const {
  std::size_t bytes = bytes_for<Real>(columns_, ids_.size()) + (earlier_ ? earlier_->bytes() : 0);
  for (const auto& tree : later_) bytes += tree ? tree->bytes() : 0;
  return bytes;
}

template class DualTree<float>;
template class DualTree<double>;

}  // namespace exact4::detail::multilevel
