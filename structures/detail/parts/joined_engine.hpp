#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include <exact4/structures/detail/engine.hpp>
#include <exact4/structures/detail/parts/part.hpp>

namespace exact4::detail {

/// A division of the objects, and a tree that tells which of its parts a query may meet.
class Router {
 public:
  explicit Router(Division division);
  Router(const Router&) = delete;
  Router& operator=(const Router&) = delete;
  ~Router();

  /// The rest, if there is any, comes last.
  std::span<const Part> parts() const { return parts_; }

  /// For each query, the parts that it may meet. With `in_order`, a path's come about as it reaches
  /// them.
  std::vector<std::vector<Id>> route(std::span<const ShapeView> queries, bool in_order,
                                     Work& work) const;
  /// For each part, the queries that may meet it.
  std::vector<Shapes> share_out(const Shapes& queries) const;

  std::size_t bytes() const;

 private:
  std::vector<Part> parts_;
  Shapes diagonals_;  // Of the box of each part but the rest.
  std::unique_ptr<const Router> islands_of_parts_;
  std::unique_ptr<SearchEngine> tree_;
};

/// An engine of its own for each part, built by `build_part` from its position. Borrows the router.
std::unique_ptr<SearchEngine> join_engines(
    const Router& router,
    const std::function<std::unique_ptr<SearchEngine>(std::size_t)>& build_part);

}  // namespace exact4::detail
