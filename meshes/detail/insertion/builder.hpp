#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <deque>
#include <span>
#include <vector>

#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/progress.hpp>
#include <exact4/meshes/detail/insertion/inserter.hpp>
#include <exact4/meshes/detail/insertion/order.hpp>

// Hulls and Delaunay meshes are built alike, one point at a time, by Bowyer and Watson's method.
//
// Each is a complex of *cells*, simplices that close up into a sphere: a hull's boundary, or a mesh
// with a cone from its boundary to infinity. The points are called *sites*. A cell *conflicts* with
// a site that lies beyond its hyperplane, or in its sphere. To insert a site, a walk finds the cell
// that holds it. If that does not conflict, the site is *hidden*. Otherwise the cells that conflict
// form a *cavity*, which a cone from the site replaces. A Geometry supplies
//
//     corner_count, has_infinity;
//     is_beyond(corners, k, site)         whether a walk may leave the cell opposite its corner k;
//     is_hidden(complex, cell, site)      for the cell where the walk ends;
//     test(complex, cells, site, tell)    which calls tell(cell, conflicts) for each of the cells.
//
//   span, order, sites     the input: its flat, the order of insertion, and its signs
//   complex, cavity        the cells, and the surgery on them
//   inserter, builder      one thread's work, and the rounds that are shared among threads
//   sorted_rows            the result, in an order that does not depend on how it was found
namespace exact4::detail::insertion {

template <class Geometry>
class Builder {
 public:
  static constexpr std::size_t count = Geometry::corner_count;

  /// The complex has the first simplex of the order.
  Builder(const Geometry& geometry, Complex<count>& complex, const Progress& progress)
      : geometry_(geometry), complex_(complex), progress_(progress) {
    inserters_.emplace_back(geometry, complex, 1);
  }

  void insert_all(const Order& order) {
    total_ = order.ids.size();
    is_hidden_.assign(total_ + 1, 0);
    for (std::size_t round = 0; round + 1 < order.round_starts.size(); ++round) {
      const std::uint32_t before = order.round_starts[round], after = order.round_starts[round + 1];
      std::vector<std::uint32_t> sites;
      for (std::uint32_t site = before + 1; site <= after; ++site) {
        if (is_hidden_[site] == 0) sites.push_back(site);
      }
      const std::size_t tried = sites.size();
      complex_.reserve(complex_.size() * (before + tried) / before * 3 / 2);
      hidden_count_ = 0;
      done_ = after - tried;
      insert_round(std::move(sites));
      if (8 * hidden_count_ > tried) sieve(after + 1);
    }
    if (progress_) progress_(total_, total_);
  }

 private:
  void insert_round(std::vector<std::uint32_t> sites) {
    for (std::size_t shares = 0; (shares = shares_for(sites.size())) > 1;) {
      const std::size_t before = sites.size();
      sites = insert_in_shares(sites, shares);
      done_ += before - sites.size();
      // One site may be a corner of most cells.
      if (4 * sites.size() > 3 * before) break;
    }
    Inserter<Geometry>& inserter = inserters_[0];
    inserter.start_at(cell_, nullptr);
    for (std::size_t at = 0; at < sites.size(); ++at) {
      report(at, at);
      Outcome outcome = Outcome::inserted;
      while ((outcome = inserter.insert(sites[at])) == Outcome::out_of_room) complex_.grow();
      hidden_count_ += static_cast<std::size_t>(outcome == Outcome::hidden);
    }
    cell_ = inserter.last_cell();
  }

  /// Threads in a small mesh would mostly block each other. Two sides of an edge share no site.
  std::size_t shares_for(std::size_t sites) const {
    if (count == 2) return 1;
    return std::min(
        {available_threads(), sites / 256, complex_.size() >> (2 * count + 2), std::size_t{1024}});
  }

  /// Each thread takes one stretch of the curve. Returns the sites that they had to leave.
  std::vector<std::uint32_t> insert_in_shares(std::span<const std::uint32_t> sites,
                                              std::size_t shares) {
    if (holders_.empty()) holders_ = Holders(total_ + 1);
    while (inserters_.size() < shares)
      inserters_.emplace_back(geometry_, complex_, inserters_.size() + 1);
    const auto start = [&](std::size_t share) { return share * sites.size() / shares; };
    std::vector<bool> has_started(shares);
    for (std::size_t share = 0; share < shares; ++share) {
      find(sites[start(share)], cell_);
      has_started[share] = inserters_[share].start_at(cell_, &holders_);
      if (!has_started[share]) inserters_[share].stop();
    }

    std::vector<std::vector<std::uint32_t>> left(shares);
    std::atomic<bool> is_full = false;
    parallel_for(shares, 1, [&](std::size_t share, std::size_t /*last*/) {
      std::size_t at = start(share), hidden = 0;
      for (; has_started[share] && at < start(share + 1) && !is_full; ++at) {
        share == 0 ? report(at, (at - left[0].size()) * shares) : poll_now_and_then(at);
        const Outcome outcome = inserters_[share].insert(sites[at]);
        hidden += static_cast<std::size_t>(outcome == Outcome::hidden);
        if (outcome == Outcome::blocked || outcome == Outcome::out_of_room)
          left[share].push_back(sites[at]);
        if (outcome == Outcome::out_of_room) is_full = true;
      }
      left[share].insert(left[share].end(), sites.begin() + at, sites.begin() + start(share + 1));
      hidden_count_ += hidden;
      // The first thread's cell is where later work starts.
      if (share > 0) inserters_[share].stop();
    });
    cell_ = inserters_[0].last_cell();
    inserters_[0].stop();
    if (is_full) complex_.reserve(2 * complex_.size());
    for (std::size_t share = 1; share < shares; ++share) {
      left[0].insert(left[0].end(), left[share].begin(), left[share].end());
    }
    return std::move(left[0]);
  }

  /// What is hidden stays hidden, and walks are short while the complex is small. So where many
  /// sites are hidden, all that remain are tried after each round.
  void sieve(std::size_t first_site) {
    parallel_for(total_ + 1 - first_site, 4096, [&](std::size_t first, std::size_t last) {
      std::uint32_t cell = cell_;
      for (std::size_t site = first_site + first; site < first_site + last; ++site) {
        if (is_hidden_[site] != 0) continue;
        find(site, cell);
        is_hidden_[site] = geometry_.is_hidden(complex_, cell, site);
      }
    });
  }

  [[gnu::flatten, gnu::noinline]] void find(std::uint32_t site, std::uint32_t& cell) const {
    walk(geometry_, complex_, site, cell, [](const auto& /*cell*/) { return true; });
  }

  void report(std::size_t step, std::size_t further) {
    poll_now_and_then(step);
    if (step % 1024 != 1023 || !progress_) return;
    reported_ = std::clamp(done_ + further, reported_, total_);
    progress_(reported_, total_);
  }

  const Geometry& geometry_;
  Complex<count>& complex_;
  const Progress& progress_;
  std::deque<Inserter<Geometry>> inserters_;
  Holders holders_;
  /// Any cell that is not gone.
  std::uint32_t cell_ = 0;
  std::vector<std::uint8_t> is_hidden_;
  /// In this round.
  std::atomic<std::size_t> hidden_count_ = 0;
  std::size_t done_ = 0;
  std::size_t reported_ = 0;
  std::size_t total_ = 0;
};

}  // namespace exact4::detail::insertion
