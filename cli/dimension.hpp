#pragma once

#include <cstddef>
#include <optional>
#include <variant>

#include <cli/search.hpp>
#include <exact4/structures/facet_index.hpp>

namespace exact4::cli {

/// Segments amid (D-1)-simplices under --dimension D, which have structures of their own.
class FacetSearch {
 public:
  FacetSearch(Session& session, const Search& search, PointSet vertices, PointSet ends);

  std::size_t size() const { return queries.points.size() / 2; }
  Segments slice(std::size_t first, std::size_t count) const {
    return {queries.points.slice(2 * first, 2 * count), queries.kind};
  }

  Segments queries;
  FacetIndex index;
};

/// The files of a search, placed in R^4.
struct Operands {
  Operand objects;
  std::optional<Operand> queries;
};

/// Reads the files. Beyond R^4 they must make a FacetSearch, and below it they do if they can.
std::variant<Operands, FacetSearch> read_search(Session& session, const Search& search);

}  // namespace exact4::cli
