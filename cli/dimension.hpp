#pragma once

#include <cstddef>

#include <cli/search.hpp>
#include <exact4/structures/facet_index.hpp>

namespace exact4::cli {

/// `dimension` stays 0 without the flag.
void declare_dimension_flag(Flags& flags, std::size_t& dimension);

/// The two files of a search under --dimension, read and indexed.
class FacetSearch {
 public:
  FacetSearch(Session& session, const Search& search, std::size_t dimension);

  std::size_t size() const { return queries.points.size() / 2; }
  Segments slice(std::size_t first, std::size_t count) const {
    return {queries.points.slice(2 * first, 2 * count), queries.kind};
  }

  Segments queries;
  FacetIndex index;

 private:
  FacetSearch(Session& session, const Search& search, PointSet vertices);
};

}  // namespace exact4::cli
