#pragma once

#include <deque>
#include <functional>
#include <span>
#include <vector>

#include <exact4/collision/detail/bodies/timeline.hpp>
#include <exact4/structures/detail/searcher.hpp>

namespace exact4::detail {

/// Bodies in families, within which no pair is wanted.
class Families {
 public:
  /// For each body, the first body of its family.
  explicit Families(std::vector<Id> heads);

  bool are_related(Id first, Id second) const { return heads_[first] == heads_[second]; }
  [[gnu::always_inline]] void fetch(Id body) const { __builtin_prefetch(&heads_[body]); }
  /// Whether any two bodies are unrelated.
  bool has_strangers() const { return has_strangers_; }

  /// The members of each large family in turn, and then all other bodies.
  std::span<const Id> order() const { return order_; }
  /// Where each large family ends in order().
  std::span<const std::size_t> ends() const { return ends_; }

 private:
  std::vector<Id> heads_;
  std::vector<Id> order_;
  std::vector<std::size_t> ends_;
  bool has_strangers_;
};

/// The pairs of bodies whose boxes meet during a window, each once. A large family is only set
/// against the bodies after it, so that its own pairs cost nothing.
class Candidates {
 public:
  /// Takes a body and some of its partners. Calls may overlap; returning false ends the search.
  using Visit = std::function<bool(Id, std::span<const Id>)>;

  /// `families` must outlive it.
  Candidates(const Timeline& timeline, const Families& families, Window window, unsigned threads);

  /// About how many pairs there are, from a sample.
  double estimate() const;
  /// Pairs within small families are visited too. `progress` gets the share that is done.
  void visit(const Visit& take, const std::function<void(double)>& progress) const;
  void add_work_to(Statistics& statistics) const;

 private:
  /// One index, and its queries; without queries, the objects are set against each other.
  struct Batch {
    Batch(const Timeline& timeline, std::span<const Id> objects, std::span<const Id> queries,
          Window window, unsigned threads);

    bool is_within() const { return query_ids.empty(); }
    const Shapes& query_boxes() const { return is_within() ? searcher.objects() : own_queries; }

    std::span<const Id> object_ids;
    std::span<const Id> query_ids;
    Searcher searcher;
    Shapes own_queries;
  };

  std::deque<Batch> batches_;
};

}  // namespace exact4::detail
