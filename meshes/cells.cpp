#include <exact4/meshes/cells.hpp>

#include <algorithm>
#include <numeric>
#include <string>

#include <exact4/kernel/detail/lists.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/structures/detail/pairs_access.hpp>

namespace exact4 {
namespace {

using detail::PairsAccess;

void require_match(const Cells& cells, const Shapes& shapes) {
  if (cells.simplex_count() == shapes.size()) return;
  throw ArgumentError("the cells group " + std::to_string(cells.simplex_count()) +
                      " simplices, but there are " + std::to_string(shapes.size()));
}

std::vector<std::pair<Id, Id>> cells_of_pairs(const Pairs& pairs, const Cells& object_cells,
                                              const Cells& query_cells, const Progress& progress) {
  require_match(object_cells, PairsAccess::objects(pairs));
  std::vector<std::pair<Id, Id>> found = pairs.report(progress);
  for (auto& [object, query] : found) {
    object = object_cells.cell_of(object);
    query = query_cells.cell_of(query);
  }
  if (!object_cells.is_trivial() || !query_cells.is_trivial()) detail::sort_unique(found);
  return found;
}

/// Gives each hit the least of the cells that hold its point.
void choose_least_cells(const Index& index, const Cells& cells, const Shapes& paths,
                        std::vector<std::optional<Hit>>& hits) {
  Shapes points;
  for (std::size_t id = 0; id < hits.size(); ++id) {
    detail::poll_now_and_then(id);
    if (!hits[id]) continue;
    const Shape path = paths[id];
    points.push_back(path.point(0) + hits[id]->parameter * (path.point(1) - path.point(0)));
  }
  const std::vector<std::vector<Id>> holders =
      report_by_cell(index, cells, points, Cells(points.size()));
  auto next = holders.begin();
  for (std::optional<Hit>& hit : hits) {
    if (hit) hit->id = next++->front();
  }
}

}  // namespace

Cells::Cells(std::size_t simplex_count) : size_(simplex_count), is_trivial_(true) {}

Cells::Cells(std::vector<Id> cell_of_simplex, std::size_t cell_count)
    : cell_of_(std::move(cell_of_simplex)),
      size_(cell_count),
      is_trivial_(cell_of_.empty()),
      is_scattered_(!std::ranges::is_sorted(cell_of_)) {
  if (!cell_of_.empty() && std::ranges::max(cell_of_) >= cell_count) {
    throw ArgumentError("the cells of simplices must be less than their count");
  }
  if (!is_scattered_ && cell_of_.size() == size_ &&
      std::ranges::adjacent_find(cell_of_) == cell_of_.end()) {
    *this = Cells(size_);
  }
}

Id Cells::cell_of(std::size_t simplex) const {
  if (simplex >= simplex_count()) {
    throw ArgumentError("no cell holds simplex " + std::to_string(simplex));
  }
  return is_trivial_ ? static_cast<Id>(simplex) : cell_of_[simplex];
}

void Cells::gather(Shapes& simplices) {
  if (!is_scattered_) return;
  require_match(*this, simplices);
  std::vector<Id> order(simplices.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](Id id) { return std::pair(cell_of_[id], id); });
  Shapes gathered;
  for (const Id id : order) gathered.push_back(simplices[id]);
  simplices = std::move(gathered);
  *this = Cells(detail::sorted(cell_of_), size_);
}

std::size_t Cells::first_simplex(std::size_t cell) const {
  if (is_scattered_) throw ArgumentError("scattered cells must be gathered first");
  if (is_trivial_) return std::min(cell, size_);
  return std::lower_bound(cell_of_.begin(), cell_of_.end(), cell) - cell_of_.begin();
}

Cells Cells::slice(std::size_t first, std::size_t count) const {
  first = std::min(first, size_);
  Cells part(std::min(count, size_ - first));
  if (is_trivial_) return part;
  part.is_trivial_ = false;
  const std::size_t end = first_simplex(first + part.size_);
  for (std::size_t simplex = first_simplex(first); simplex < end; ++simplex) {
    part.cell_of_.push_back(static_cast<Id>(cell_of_[simplex] - first));
  }
  return part;
}

std::vector<bool> detect_by_cell(const Index& index, const Shapes& queries,
                                 const Cells& query_cells, const Progress& progress) {
  require_match(query_cells, queries);
  const std::vector<bool> by_simplex = index.detect(queries, progress);
  std::vector<bool> answers(query_cells.size());
  for (std::size_t query = 0; query < by_simplex.size(); ++query) {
    if (by_simplex[query]) answers[query_cells.cell_of(query)] = true;
  }
  return answers;
}

std::vector<std::size_t> count_by_cell(const Index& index, const Cells& object_cells,
                                       const Shapes& queries, const Cells& query_cells,
                                       const Progress& progress) {
  require_match(object_cells, index.objects());
  require_match(query_cells, queries);
  if (object_cells.is_trivial() && query_cells.is_trivial()) return index.count(queries, progress);
  std::vector<std::size_t> counts;
  counts.reserve(query_cells.size());
  for (const auto& cells : report_by_cell(index, object_cells, queries, query_cells, progress)) {
    counts.push_back(cells.size());
  }
  return counts;
}

std::vector<std::vector<Id>> report_by_cell(const Index& index, const Cells& object_cells,
                                            const Shapes& queries, const Cells& query_cells,
                                            const Progress& progress) {
  require_match(object_cells, index.objects());
  require_match(query_cells, queries);
  std::vector<std::vector<Id>> by_simplex = index.report(queries, progress);
  if (object_cells.is_trivial() && query_cells.is_trivial()) return by_simplex;
  std::vector<std::vector<Id>> answers(query_cells.size());
  for (std::size_t query = 0; query < by_simplex.size(); ++query) {
    std::vector<Id>& cells = answers[query_cells.cell_of(query)];
    for (const Id object : std::exchange(by_simplex[query], {})) {
      const Id cell = object_cells.cell_of(object);
      if (cells.empty() || cells.back() != cell) cells.push_back(cell);
    }
  }
  for (std::vector<Id>& cells : answers) detail::sort_unique(cells);
  return answers;
}

std::vector<std::optional<Hit>> first_hit_by_cell(const Index& index, const Cells& object_cells,
                                                  const Shapes& paths, const Progress& progress) {
  require_match(object_cells, index.objects());
  std::vector<std::optional<Hit>> hits = index.first_hit(paths, progress);
  if (object_cells.is_scattered()) {
    choose_least_cells(index, object_cells, paths, hits);
    return hits;
  }
  // The cells never descend, so the least simplex lies in the least cell.
  for (std::optional<Hit>& hit : hits) {
    if (hit) hit->id = object_cells.cell_of(hit->id);
  }
  return hits;
}

std::vector<std::pair<Id, Id>> pairs_by_cell(const Pairs& pairs, const Cells& object_cells,
                                             const Cells& query_cells, const Progress& progress) {
  const std::optional<Shapes>& queries = PairsAccess::queries(pairs);
  if (!queries) throw ArgumentError("pairs within one set take only the cells of its objects");
  require_match(query_cells, *queries);
  return cells_of_pairs(pairs, object_cells, query_cells, progress);
}

std::vector<std::pair<Id, Id>> pairs_by_cell(const Pairs& pairs, const Cells& object_cells,
                                             const Progress& progress) {
  if (PairsAccess::queries(pairs))
    throw ArgumentError("pairs between two sets need the cells of the queries too");
  auto found = cells_of_pairs(pairs, object_cells, object_cells, progress);
  std::erase_if(found, [](const auto& pair) { return pair.first == pair.second; });
  return found;
}

}  // namespace exact4
