#include <exact4/structures/detail/partition/columns/wide_count.hpp>

#include <atomic>
#include <mutex>

#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/structures/detail/partition/columns/column_search.hpp>

namespace exact4::detail::partition {
namespace {

class WideCounter {
 public:
  WideCounter(const WideRoot& root, const WholeBatch& batch, CountFor whom)
      : root_(root),
        batch_(batch),
        whom_(whom),
        half_(PaddedBox(root.domain.root()).half),
        planes_(root.lists),
        pieces_(pieces_in_root(root.domain, batch.queries)),
        counts_(whom == CountFor::queries ? batch.queries.size() : root.objects.size()) {}

  ColumnPlan plan(std::size_t axis) const {
    return plan_columns(planes_.by_axis[axis], axis, pieces_, half_, Sought::counts);
  }

  double cost_beside_charts() const {
    return planes_.chartless_cost() * static_cast<double>(pieces_.size());
  }

  std::vector<std::int64_t> run(const std::array<ColumnPlan, 4>& plans) {
    for (std::size_t axis = 0; axis < 4; ++axis) {
      const Chart chart(axis, std::move(planes_.by_axis[axis]), plans[axis].clusters);
      for_each_column(chart, {plans[axis].side, in_chart(half_, axis)}, pieces_, Sought::counts,
                      batch_.progress, [&](const Column& column) { count(column); });
    }
    if (!planes_.chartless.empty()) {
      parallel_for(pieces_.size(), 64, [&](std::size_t first, std::size_t last) {
        count_chartless(std::span(pieces_).subspan(first, last - first));
      });
    }
    return std::move(counts_);
  }

 private:
  void count(const Column& column) {
    Search search;
    Work work;
    const auto decide = [&](std::uint32_t query, Id id) { return meets(query, id, search, work); };
    if (whom_ == CountFor::queries) {
      const std::vector terms = count_by_end(column, decide, work);
      for (std::size_t i = 0; i < terms.size(); ++i) add(column.ends[i].query, terms[i]);
    } else {
      const std::vector terms = count_by_plane(column, decide, work);
      for (std::size_t i = 0; i < terms.size(); ++i) add(column.chart.ids[i], terms[i]);
    }
    record(work);
  }

  void count_chartless(std::span<const FloatPiece> pieces) {
    Search search;
    Work work;
    for (const FloatPiece& piece : pieces) {
      for (const Id id : planes_.chartless) {
        if (meets(piece.query, id, search, work))
          add(whom_ == CountFor::queries ? piece.query : id, 1);
      }
    }
    record(work);
  }

  bool meets(std::uint32_t query_id, Id id, Search& search, Work& work) const {
    const ShapeView query = view(batch_.queries, query_id);
    const ClippedQuery clipped = root_.domain.follow(query).value();
    search.reset(root_.objects, query, query_id, {Goal::count});
    QueryState(root_.objects, root_.domain.frame(), search, clipped.path)
        .offer_in_piece(id, clipped.piece);
    work += search.work;
    return search.count() > 0;
  }

  void add(std::size_t position, std::int64_t term) {
    std::atomic_ref(counts_[position]).fetch_add(term, std::memory_order_relaxed);
  }

  void record(const Work& work) {
    const std::lock_guard lock(mutex_);
    batch_.work += work;
  }

  const WideRoot& root_;
  const WholeBatch& batch_;
  CountFor whom_;
  FloatPoint half_;
  ChartedPlanes planes_;
  std::vector<FloatPiece> pieces_;
  std::vector<std::int64_t> counts_;
  std::mutex mutex_;
};

}  // namespace

std::vector<FloatPiece> pieces_in_root(const Domain& domain, const Shapes& queries) {
  constexpr std::uint32_t none = UINT32_MAX;
  const FloatPoint centre = PaddedBox(domain.root()).centre;
  std::vector<FloatPiece> pieces(queries.size());
  parallel_for(pieces.size(), 4096, [&](std::uint32_t first, std::size_t last) {
    for (std::uint32_t query = first; query < last; ++query) {
      const std::optional<ClippedQuery> clipped = domain.follow(view(queries, query));
      const bool is_there = clipped && clipped->piece.from < clipped->piece.to;
      if (is_there) pieces[query] = FloatPiece(clipped->path, clipped->piece, centre);
      pieces[query].query = is_there ? query : none;
    }
  });
  std::erase_if(pieces, [](const FloatPiece& piece) { return piece.query == none; });
  return pieces;
}

std::optional<std::vector<std::int64_t>> count_wide(const WideRoot& root, const WholeBatch& batch,
                                                    CountFor whom, double budget,
                                                    const std::optional<ColumnPlan>& plan) {
  const std::size_t wide = root.lists.lists_of(0).wide.count;
  double cost = 20 * static_cast<double>(wide) + 100 * static_cast<double>(batch.queries.size());
  // Finding out must not cost much of what there is to gain.
  if (wide == 0 || 4 * cost > budget || batch.queries.size() > INT32_MAX) return std::nullopt;
  WideCounter counter(root, batch, whom);
  std::array<ColumnPlan, 4> plans;
  for (std::size_t axis = 0; axis < 4; ++axis) {
    plans[axis] = plan ? *plan : counter.plan(axis);
    cost += plans[axis].cost;
  }
  if (cost + counter.cost_beside_charts() > budget) return std::nullopt;
  return counter.run(plans);
}

}  // namespace exact4::detail::partition
